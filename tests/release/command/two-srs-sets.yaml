cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
ues:
  - rnti: 0x4601
    pusch-Config:
      two_srs_resource_sets: true
      mappingPattern: sequentialMapping
      sequenceOffsetForRV: 1
      pusch-TimeDomainAllocationListDCI-0-1:
        - k2: 2
          puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n4}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9,
     srs_resource_set: 2}
