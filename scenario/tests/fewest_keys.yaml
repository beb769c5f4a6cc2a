# Each record with few keys, so that every field has another value here than in every_key.yaml.
cell:
  initialUplinkBWP: {size: 66, subcarrierSpacing: kHz120}
  frequency_range: fr2
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz60
    pattern1: {dl-UL-TransmissionPeriodicity: ms5}
  ssb_case: D
  ssb-PositionsInBurst: {mediumBitmap: "10000000"}
  pdcch-ConfigSIB1: {controlResourceSetZero: 0, searchSpaceZero: 0}
  fr2_2: true
  supplementaryUplinkConfig: {initialUplinkBWP: {size: 24, subcarrierSpacing: kHz30}}
ues:
  - rnti: 1
    pusch-Config: {invalidSymbolPattern: {symbols: {oneSlot: "10000000000000"}}}
    configuredGrantConfig:
      periodicity: sym10x14
      rrc-ConfiguredUplinkGrant: {timeDomainOffset: 0, timeDomainAllocation: 0, frequencyDomainAllocation: 0x0, mcsAndTBS: 0}
    csi-ReportConfigToAddModList: [{reportConfigId: 0}]
    half_duplex_ca: {receptions: [{period_slots: 1, symbols: [2]}]}
    pdsch-Config: {pdsch-TimeDomainAllocationList: [{mappingType: typeA, startSymbolAndLength: 40}]}
    supplementaryUplink: {}
grants:
  - {kind: dci0_1, rnti: 1, sfn: 0, slot: 0, tdra: 0, prb_start: 0, prb_count: 1, mcs: 0}
events:
  - {kind: channel_occupancy, sfn: 0, slot: 0, length: 1}
  - {kind: cancel, rnti: 2, sfn: 0, slot: 0}
  - {kind: timing_advance, rnti: 2, sfn: 0, slot: 0}
  - {kind: end_bundle, rnti: 2, sfn: 0, slot: 0, harq: 0}
  - {kind: dfi_ack, rnti: 2, sfn: 0, slot: 0, harq: 0}
  - {kind: uci, rnti: 2, sfn: 0, slot: 0}
  - {kind: release, rnti: 2, sfn: 0, slot: 0}
