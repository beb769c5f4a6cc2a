cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 42}
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 26}
ues:
  - rnti: 0x4601
    configuredGrantConfigToAddModList:
      - configuredGrantConfigIndex: 0
        periodicity: sym7
        nrofHARQ-Processes: 2
        rrc-ConfiguredUplinkGrant:
          timeDomainOffset: 0
          timeDomainAllocation: 0
          frequencyDomainAllocation: "000000000101101001"
          antennaPort: 2
          mcsAndTBS: 9
      - configuredGrantConfigIndex: 1
        periodicityExt: 3
        nrofHARQ-Processes: 2
        harq-ProcID-Offset2: 8
        rrc-ConfiguredUplinkGrant:
          timeDomainOffset: 0
          timeDomainAllocation: 1
          frequencyDomainAllocation: "000000000101101001"
          antennaPort: 2
          mcsAndTBS: 9
