cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  dmrs-TypeA-Position: pos2
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
  ssb_case: C
  ssb-PositionsInBurst: {mediumBitmap: "10000000"}
  ssb-periodicityServingCell: ms20
ues:
  - rnti: 0x4601
    pusch-Config:
      resourceAllocation: resourceAllocationType1
      dmrs-UplinkForPUSCH-MappingTypeB: {dmrs-AdditionalPosition: pos1}
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      numberOfInvalidSymbolsForDL-UL-Switching: 2
      frequencyHoppingDCI-0-1: interRepetition
      frequencyHoppingOffsetLists: [25, 12, 20, 30]
      pusch-TimeDomainAllocationListDCI-0-1:
        - k2: 3
          puschAllocationList: [{startSymbol: 6, length: 7, numberOfRepetitions: n4}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 100, slot: 0, tdra: 0, prb_start: 4, prb_count: 8, mcs: 9, hopping: 1}
