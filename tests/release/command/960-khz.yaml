cell:
  initialUplinkBWP: {start: 0, size: 33, subcarrierSpacing: kHz960}
  duplex: tdd
ues:
  - rnti: 0x4601
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 630, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
