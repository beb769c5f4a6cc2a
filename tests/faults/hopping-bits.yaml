cell:
  initialUplinkBWP: {start: 0, size: 106, subcarrierSpacing: kHz30}
ues:
  - rnti: 0x4601
    pusch-Config: {frequencyHopping: intraSlot, frequencyHoppingOffsetLists: [20, 50]}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, hopping: 1, fdra: 5054, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, hopping: 1, fdra: 2124, mcs: 9}
