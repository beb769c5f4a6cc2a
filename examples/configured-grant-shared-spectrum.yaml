# A configured grant with four candidates in each period: two in each of two slots.
#
#   pusch slots examples/configured-grant-shared-spectrum.yaml --from 0.0 --to 0.9
cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  channelAccessMode: {dynamic: null}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 84}  # symbols 0-6
ues:
  - rnti: 0x4601
    configuredGrantConfig:
      periodicity: sym10x14
      cg-RetransmissionTimer: 4
      cg-nrofSlots: 2
      cg-nrofPUSCH-InSlot: 2
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 3
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
        antennaPort: 2
        mcsAndTBS: 9
