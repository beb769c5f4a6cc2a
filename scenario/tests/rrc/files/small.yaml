# What each of the other small.* files says. Their downlink has other values under the same names.
cell:
  initialUplinkBWP: {start: 2, size: 24, subcarrierSpacing: kHz30}  # 6327 = 275 * 23 + 2
  duplex: tdd
  ssb_case: C
  ssb-PositionsInBurst: {mediumBitmap: "01100000"}
  ssb-periodicityServingCell: ms20
  numberOfMsg3-RepetitionsList: [1, 2, 8, 12]
ues:
  - rnti: 0x2a01
    pusch-Config:
      dmrs-UplinkForPUSCH-MappingTypeA: {dmrs-AdditionalPosition: pos3}
      resourceAllocation: resourceAllocationType1
      pusch-TimeDomainAllocationList: [{k2: 3, mappingType: typeB, startSymbolAndLength: 69}]
      availableSlotCounting: enabled
