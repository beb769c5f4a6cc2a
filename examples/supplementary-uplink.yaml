# A supplementary uplink at 15 kHz beside a TDD carrier at 30 kHz, with a switching gap of 140 us.
#
# The normal uplink gives up the time. Grant 0 is in slot 2 of the supplementary uplink, which
# starts with the normal uplink's slot 4. Grant 1 ends just then, in slot 3, and is lost to the gap.
# Grant 2 is in slot 5 there, which starts with slot 10. Grant 3 ends four symbols (143 us) before
# that, and is sent.
#
#   pusch resolve examples/supplementary-uplink.yaml
#   pusch slots examples/supplementary-uplink.yaml --from 0.0 --to 0.11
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
        - {k2: 2, mappingType: typeB, startSymbolAndLength: 52}  # symbols 10-13
        - {k2: 2, mappingType: typeA, startSymbolAndLength: 83}  # symbols 0-9
    supplementaryUplink:
      uplinkTxSwitching: {uplinkTxSwitchingPeriodLocation: false, uplinkTxSwitchingCarrier: carrier1}
      pusch-Config:
        pusch-TimeDomainAllocationList:
          - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}  # symbols 0-13
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, supplementary_uplink: true, tdra: 0, prb_start: 60, prb_count: 10, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, harq: 1}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 6, supplementary_uplink: true, tdra: 0, prb_start: 60, prb_count: 10, mcs: 9, harq: 2}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 7, tdra: 1, prb_start: 4, prb_count: 10, mcs: 9, harq: 3}
