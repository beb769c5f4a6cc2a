cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
  numberOfMsg3-RepetitionsList: [n1, n2, n4, n8]
  mcs-Msg3-Repetitions: [0, 2, 4, 6, 8, 10, 12, 14]
grants:
  - {kind: rar, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 0b1001,
     msg3_repetition: true}
  - {kind: dci0_0, rnti: 0x4601, sfn: 2, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 0b01001,
     rnti_type: tc, rv: 2, msg3_repetition: true}
