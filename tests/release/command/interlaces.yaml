cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  channelAccessMode: {dynamic: null}
  useInterlacePUCCH-PUSCH: enabled
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
grants:
  - {kind: rar, rnti: 0x4602, sfn: 0, slot: 0, bits: 0b0_000000001000_0000_0010_000000}
  - {kind: dci0_0, rnti: 0x4601, sfn: 1, slot: 0, tdra: 0, fdra: 0b10100, mcs: 9, search_space: common}
