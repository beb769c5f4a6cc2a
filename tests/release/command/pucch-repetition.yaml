cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
ues:
  - rnti: 0x4601
    pusch-Config:
      availableSlotCounting: enabled
      pusch-TimeDomainAllocationListDCI-0-1:
        - k2: 4
          puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n4}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
  - {kind: pucch, rnti: 0x4601, sfn: 0, slot: 2, uci: harq_ack, startingSymbolIndex: 10, nrofSymbols: 4,
     nrofSlots: n4, startingPRB: 0, secondHopPRB: 50, interslotFrequencyHopping: enabled}
  - {kind: pucch, rnti: 0x4601, sfn: 0, slot: 8, uci: csi, startingSymbolIndex: 8, nrofSymbols: 6,
     nrofSlots: n4, startingPRB: 1}
