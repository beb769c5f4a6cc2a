# Grants that leave a UE too little time are resolved, with a warning.
#
# At 15 kHz Msg3 needs 31 symbols after its RAR. A PUSCH that starts with data needs 11 after its
# PDCCH. The second grant of each pair is in time.
cell:
  initialUplinkBWP: {start: 0, size: 52, subcarrierSpacing: kHz15}
ues:
  - rnti: 0x4601
grants:
  - {kind: rar, rnti: 0x4602, sfn: 0, slot: 0, last_symbol: 13, tdra: 0, prb_start: 0, prb_count: 3, mcs: 0}
  - {kind: rar, rnti: 0x4603, sfn: 0, slot: 0, last_symbol: 13, tdra: 7, prb_start: 0, prb_count: 3, mcs: 0}
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 0, last_symbol: 3, tdra: 0, prb_start: 0, prb_count: 10, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 2, slot: 0, last_symbol: 2, tdra: 0, prb_start: 0, prb_count: 10, mcs: 9}
