# Receiver parameters: a PUSCH that hops within its slot, with PT-RS, HARQ-ACK and both parts of CSI;
# and a configured grant that takes a HARQ-ACK in one of its periods.
#
#   pusch resolve examples/receiver.yaml --receiver
#   pusch timeline examples/receiver.yaml --grid
#   pusch slots examples/receiver.yaml --from 0.0 --to 0.19 --receiver
cell:
  physCellId: 7
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
ues:
  - rnti: 0x4601
    cs-RNTI: 0x5000
    pusch-ServingCellConfig: {rateMatching: limitedBufferRM, maxMIMO-Layers: 1}
    pusch-Config:
      dataScramblingIdentityPUSCH: 500
      frequencyHopping: intraSlot
      frequencyHoppingOffsetLists: [20, 30, 12, 25]
      pusch-TimeDomainAllocationList: [{k2: 4, mappingType: typeA, startSymbolAndLength: 27}]
      dmrs-UplinkForPUSCH-MappingTypeA:
        transformPrecodingDisabled: {scramblingID0: 100}
        phaseTrackingRS:
          transformPrecoderDisabled: {timeDensity: [0, 5, 20], maxNrofPorts: n1, ptrs-Power: p00}
      uci-OnPUSCH:
        scaling: f0p8
        betaOffsets: {semiStatic: {betaOffsetACK-Index2: 9}}
    configuredGrantConfig:
      periodicity: sym10x14
      rrc-ConfiguredUplinkGrant:
        {timeDomainOffset: 8, timeDomainAllocation: 0, frequencyDomainAllocation: 0x99, antennaPort: 2, mcsAndTBS: 4}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 6, hopping: 1, mcs: 9,
     ack_bits: 4, csi1_bits: 11, csi2_bits: 20}
events:
  - {kind: uci, rnti: 0x4601, sfn: 0, slot: 18, ack_bits: 2}
