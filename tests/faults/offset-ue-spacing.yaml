cell:
  initialUplinkBWP: {start: 0, size: 106, subcarrierSpacing: kHz15}
  duplex: tdd
  channelAccessMode: {semiStatic: {period: ms2}}
ues:
  - rnti: 0x4601
    uplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
    semiStaticChannelAccessConfigUE: {periodUE: ms2, offsetUE: 14}
    pusch-Config:
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 4, startSymbol: 0, length: 14, numberOfRepetitions: n2}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9}
