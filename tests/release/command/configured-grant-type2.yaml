cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 4, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    cs-RNTI: 0x4701
    configuredGrantConfig: {periodicity: sym5x14, nrofHARQ-Processes: 2}
grants:
  - {kind: dci0_0, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, rnti_type: cs}
  - {kind: dci0_0, rnti: 0x4601, sfn: 0, slot: 11, tdra: 0, prb_start: 4, prb_count: 10, mcs: 29,
     rnti_type: cs, ndi: 1, harq: 1, rv: 2}
  - {kind: dci0_0, rnti: 0x4601, sfn: 0, slot: 16, tdra: 0, fdra: 0x7ff, mcs: 31, rnti_type: cs}
