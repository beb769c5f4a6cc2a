# A Type 1 configured grant: RRC alone gives two repetitions every 10 slots, on four HARQ processes.
#
#   pusch slots examples/configured-grant-type1.yaml --from 0.0 --to 1.19
cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}  # symbols 0-13
ues:
  - rnti: 0x4601
    configuredGrantConfig:
      periodicity: sym10x14
      nrofHARQ-Processes: 4
      repK: n2
      repK-RV: s2-0303
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 4
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
        antennaPort: 2
        mcsAndTBS: 9
