cell:
  initialUplinkBWP: {start: 0, size: 25, subcarrierSpacing: kHz15}
  ntn-Config: {cellSpecificKoffset: 478}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 6, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    differential_koffset: 8
    pusch-ServingCellConfig: {nrofHARQ-ProcessesForPUSCH: n32}
grants:
  - {kind: rar, rnti: 0x4602, sfn: 1000, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 1000, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, harq: 31}
