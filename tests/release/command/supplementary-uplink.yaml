cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 3, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
  supplementaryUplinkConfig:
    initialUplinkBWP: {start: 0, size: 106, subcarrierSpacing: kHz15}
ues:
  - rnti: 0x4601
    capabilities: {uplinkTxSwitchingPeriod: n140us}
    uplinkTxSwitching: {uplinkTxSwitchingPeriodLocation: true, uplinkTxSwitchingCarrier: carrier2}
    pusch-Config:
      pusch-TimeDomainAllocationList:
        - {k2: 2, mappingType: typeB, startSymbolAndLength: 52}
        - {k2: 2, mappingType: typeA, startSymbolAndLength: 83}
    supplementaryUplink:
      uplinkTxSwitching: {uplinkTxSwitchingPeriodLocation: false, uplinkTxSwitchingCarrier: carrier1}
      pusch-Config:
        pusch-TimeDomainAllocationList:
          - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, supplementary_uplink: true, tdra: 0, prb_start: 60, prb_count: 10, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, harq: 1}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 6, supplementary_uplink: true, tdra: 0, prb_start: 60, prb_count: 10, mcs: 9, harq: 2}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 7, tdra: 1, prb_start: 4, prb_count: 10, mcs: 9, harq: 3}
