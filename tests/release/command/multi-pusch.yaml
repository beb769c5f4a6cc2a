cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
ues:
  - rnti: 0x4601
    pusch-Config:
      pusch-TimeDomainAllocationListForMultiPUSCH:
        - k2: 3
          puschAllocationList:
            - {mappingType: typeB, startSymbolAndLength: 52}
            - {mappingType: typeB, startSymbolAndLength: 84}
            - {mappingType: typeB, startSymbolAndLength: 91}
        - puschAllocationList:
            - {mappingType: typeA, startSymbolAndLength: 27, extendedK2: 4}
            - {mappingType: typeA, startSymbolAndLength: 27, extendedK2: 5}
            - {mappingType: typeA, startSymbolAndLength: 27, extendedK2: 9}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9,
     harq: 15, ndi: 0b101, rv: 0b010}
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 0, tdra: 1, prb_start: 4, prb_count: 10, mcs: 9, harq: 2}
