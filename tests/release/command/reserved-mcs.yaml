cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 4, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
grants:
  - {kind: rar, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
  - {kind: dci0_0, rnti: 0x4601, sfn: 1, slot: 0, tdra: 0, prb_start: 0, prb_count: 5, mcs: 29,
     rnti_type: tc, rv: 2}
  - {kind: dci0_1, rnti: 0x4601, sfn: 2, slot: 0, tdra: 0, prb_start: 0, prb_count: 24, mcs: 9, harq: 3, ndi: 1}
  - {kind: dci0_1, rnti: 0x4601, sfn: 3, slot: 0, tdra: 0, prb_start: 0, prb_count: 8, mcs: 31,
     harq: 3, ndi: 1, rv: 2}
