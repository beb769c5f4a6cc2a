# Shared spectrum with semi-static channel access: the last 100 µs of every 2 ms are idle, and
# repetition Type B leaves them out.
cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  channelAccessMode: {semiStatic: {period: ms2}}
ues:
  - rnti: 0x4601
    pusch-Config:
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 3, puschAllocationList: [{startSymbol: 7, length: 7, numberOfRepetitions: n2}]}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
