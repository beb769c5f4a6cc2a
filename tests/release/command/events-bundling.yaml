cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
ues:
  - rnti: 0x4601
    pusch-Config:
      dmrs-BundlingPUSCH-Config: {pusch-DMRS-Bundling: enabled, pusch-WindowRestart: enabled}
      pusch-TimeDomainAllocationListDCI-0-1:
        - k2: 2
          puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n8}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
events:
  - {kind: cancel, rnti: 0x4601, sfn: 0, slot: 4, symbols: [12, 13]}
  - {kind: timing_advance, rnti: 0x4601, sfn: 0, slot: 7}
