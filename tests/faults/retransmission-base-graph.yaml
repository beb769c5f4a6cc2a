cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
ues: [{rnti: 0x4601}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 0, prb_count: 5, mcs: 25, harq: 3, ndi: 1, rv: 0}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 8, tdra: 0, prb_start: 0, prb_count: 8, mcs: 19, harq: 3, ndi: 1, rv: 2}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 16, tdra: 0, prb_start: 0, prb_count: 8, mcs: 31, harq: 3, ndi: 1, rv: 3}
