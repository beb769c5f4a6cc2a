cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
ues:
  - rnti: 0x4601
    pdsch-Config:
      pdsch-AggregationFactor: n4
      pdsch-TimeDomainAllocationList:
        - {k0: 1, mappingType: typeA, startSymbolAndLength: 100}
    pusch-Config:
      pusch-TimeDomainAllocationList:
        - {k2: 2, mappingType: typeB, startSymbolAndLength: 78}
    configuredGrantConfig:
      periodicity: sym5x14
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 3
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"
        antennaPort: 2
        mcsAndTBS: 9
  - rnti: 0x4602
    pdsch-Config:
      pdsch-TimeDomainAllocationListForMultiPDSCH:
        - pdsch-TDRA-List:
            - {k0: 0, mappingType: typeA, startSymbolAndLength: 53}
            - {k0: 2, mappingType: typeA, startSymbolAndLength: 53}
            - {k0: 3, mappingType: typeB, startSymbolAndLength: 84}
grants:
  - {kind: dci1_0, rnti: 0x4601, sfn: 0, slot: 0, search_space: coreset0, tdra: 0}
  - {kind: dci1_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, rv: 0, harq: 1}
  - {kind: dci1_1, rnti: 0x4602, sfn: 0, slot: 7, tdra: 0, rv: 0b001, ndi: 0b101, harq: 7}
