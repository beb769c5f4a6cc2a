cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pdcch_scs: kHz15
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 4, mappingType: typeA, startSymbolAndLength: 27}
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    ca-SlotOffset: {refSCS30KHz: 2}
  - rnti: 0x4602
    pusch-Config: {minimumSchedulingOffsetK2: [2, 4]}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 3, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
  - {kind: dci0_1, rnti: 0x4602, sfn: 0, slot: 3, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9,
     minimum_k2_index: 1}
