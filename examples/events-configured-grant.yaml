# Four ways to cut a configured bundle of eight repetitions short, one in each frame: an ACK in a DFI,
# a dynamic grant for the same HARQ process, a command, and the UE's release. Then another UE joins.
#
#   pusch slots examples/events-configured-grant.yaml --from 0.0 --to 3.19
cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}  # symbols 0-13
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
        frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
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
          frequencyDomainAllocation: "000000000101101001"  # PRBs 4-11
          antennaPort: 2
          mcsAndTBS: 9
