cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    configuredGrantConfig:
      periodicity: sym20x14
      nrofHARQ-Processes: 2
      repK: n8
      cg-minDFI-Delay: sym7
      rrc-ConfiguredUplinkGrant:
        timeDomainOffset: 0
        timeDomainAllocation: 0
        frequencyDomainAllocation: "000000000101101001"
        antennaPort: 2
        mcsAndTBS: 9
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, harq: 1}
events:
  - {kind: dfi_ack, rnti: 0x4601, sfn: 0, slot: 3, harq: 0}
  - {kind: end_bundle, rnti: 0x4601, sfn: 2, slot: 1, harq: 0}
  - {kind: release, rnti: 0x4601, sfn: 3, slot: 1}
  - kind: configure
    sfn: 3
    slot: 10
    ue:
      rnti: 0x4602
      configuredGrantConfig:
        periodicity: sym20x14
        rrc-ConfiguredUplinkGrant:
          timeDomainOffset: 15
          timeDomainAllocation: 0
          frequencyDomainAllocation: "000000000101101001"
          antennaPort: 2
          mcsAndTBS: 9
