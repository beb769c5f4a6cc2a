cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    pusch-Config:
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 2, puschAllocationList: [{startSymbol: 10, length: 7, numberOfRepetitions: n2}]}
    configuredGrantConfig:
      periodicity: sym10x14
      repK-RV: s1-0231
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 2
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"
        antennaPort: 2
        mcsAndTBS: 9
        pusch-RepTypeIndicator: pusch-RepTypeB
  - rnti: 0x4602
    pusch-Config:
      pusch-TimeDomainAllocationListDCI-0-1:
        - k2: 2
          puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n2,
                                 numberOfSlotsTBoMS: n2}]
    configuredGrantConfig: {periodicity: sym10x14, repK-RV: s3-0000}
  - rnti: 0x4603
    pusch-Config: {two_srs_resource_sets: true}
    configuredGrantConfig:
      periodicity: sym10x14
      repK: n4
      repK-RV: s1-0231
      startingFromRV0: "off"
      p0-PUSCH-Alpha2: 1
      mappingPattern: cyclicMapping
      sequenceOffsetForRV: 2
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 6
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"
        antennaPort: 2
        mcsAndTBS: 9
grants:
  - {kind: dci0_1, rnti: 0x4602, sfn: 0, slot: 0, tdra: 0, prb_start: 20, prb_count: 4, mcs: 9, rnti_type: cs}
