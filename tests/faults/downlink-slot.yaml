cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1:
      {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
       nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
ues: [{rnti: 0x4601}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 0, prb_count: 10, mcs: 9}
