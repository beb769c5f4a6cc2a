grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 100, slot: 0, tdra: 0, prb_start: 4, prb_count: 20, mcs: 9}
