cell:
  initialUplinkBWP: {start: 0, size: 52, subcarrierSpacing: kHz15}
  band: n3
  ssb-PositionsInBurst: {shortBitmap: "1000"}
  ssb-periodicityServingCell: ms20
ues:
  - rnti: 0x4601
    half_duplex: true
    pusch-Config:
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 2, puschAllocationList: [{startSymbol: 0, length: 14, numberOfRepetitions: n1}]}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 8, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
