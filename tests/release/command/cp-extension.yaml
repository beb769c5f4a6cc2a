cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  channelAccessMode: {dynamic: null}
  seed: 1
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 84}
ues:
  - rnti: 0x4601
    configuredGrantConfig:
      periodicity: sym5x14
      cg-RetransmissionTimer: 4
      cg-nrofPUSCH-InSlot: 2
      cg-StartingOffsets: {cg-StartingFullBW-OutsideCOT: [0, 2, 4]}
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 0
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000001100101"
        antennaPort: 2
        mcsAndTBS: 9
  - rnti: 0x4602
    configuredGrantConfig:
      periodicity: sym5x14
      cg-RetransmissionTimer: 4
      cg-nrofPUSCH-InSlot: 2
      cg-StartingOffsets: {cg-StartingPartialBW-InsideCOT: 0, cg-StartingPartialBW-OutsideCOT: 5}
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 2
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"
        antennaPort: 2
        mcsAndTBS: 9
events:
  - {kind: channel_occupancy, sfn: 0, slot: 6, symbol: 0, length: 42}
