cell:
  initialUplinkBWP: {start: 0, size: 106, subcarrierSpacing: kHz15}
  band: n3
  ssb-PositionsInBurst: {shortBitmap: "1000"}
  ssb-periodicityServingCell: ms20
  ssb_offset_ms: 5
ues:
  - rnti: 0x4601
    half_duplex: true
    uplinkBWP: {start: 110, size: 52, subcarrierSpacing: kHz15}
    nonCellDefiningSSB: {ssb-Periodicity: ms40, ssb-TimeOffset: ms5}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 6, tdra: 14, prb_start: 4, prb_count: 10, mcs: 9}
