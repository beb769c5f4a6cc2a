cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
ues:
  - rnti: 0x4601
    half_duplex_ca:
      other_cells: [{ssb_case: C, ssb-PositionsInBurst: {mediumBitmap: "01000000"}, ssb-Periodicity: ms20}]
    pusch-Config:
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 2, puschAllocationList: [{startSymbol: 0, length: 14, numberOfRepetitions: n1}]}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 18, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
