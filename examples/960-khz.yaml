# FR2-2 at 960 kHz, with the default time domain table: K2 is 21 of the frame's 640 slots.
#
# The hardware refuses 480 and 960 kHz with unsupported_numerology.
cell:
  initialUplinkBWP: {start: 0, size: 33, subcarrierSpacing: kHz960}
  duplex: tdd
ues:
  - rnti: 0x4601
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 630, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
