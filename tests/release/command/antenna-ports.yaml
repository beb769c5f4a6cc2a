cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    pusch-Config:
      dmrs-UplinkForPUSCH-MappingTypeA: {dmrs-AdditionalPosition: pos1, maxLength: len2}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, antenna_ports: 0}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9,
     layers: 2, antenna_ports: 8}
