# Two configured grants of one UE, on HARQ processes of their own: one every half slot, one every
# third slot.
#
#   pusch slots examples/configured-grant-several.yaml --from 0.0 --to 0.3
cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 42}  # symbols 0-3
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 26}  # symbols 12-13
ues:
  - rnti: 0x4601
    configuredGrantConfigToAddModList:
      - configuredGrantConfigIndex: 0
        periodicity: sym7
        nrofHARQ-Processes: 2
        rrc-ConfiguredUplinkGrant:
          timeDomainOffset: 0
          timeDomainAllocation: 0
          frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
          antennaPort: 2
          mcsAndTBS: 9
      - configuredGrantConfigIndex: 1
        periodicityExt: 3
        nrofHARQ-Processes: 2
        harq-ProcID-Offset2: 8
        rrc-ConfiguredUplinkGrant:
          timeDomainOffset: 0
          timeDomainAllocation: 1
          frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
          antennaPort: 2
          mcsAndTBS: 9
