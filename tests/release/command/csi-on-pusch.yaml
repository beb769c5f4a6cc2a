cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
      - {k2: 2, mappingType: typeB, startSymbolAndLength: 84}
ues:
  - rnti: 0x4601
    pusch-Config: {pusch-AggregationFactor: n2}
    csi-MeasConfig:
      csi-ReportConfigToAddModList:
        - {reportConfigId: 0, reportConfigType: {aperiodic: {reportSlotOffsetList: [4, 6]}}}
        - {reportConfigId: 1, reportConfigType: {aperiodic: {reportSlotOffsetList: [5, 3]}}}
      aperiodicTriggerStateList:
        - associatedReportConfigInfoList: [{reportConfigId: 0}]
        - associatedReportConfigInfoList: [{reportConfigId: 0}, {reportConfigId: 1}]
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9,
     csi_request: 2, ul_sch: false}
  - {kind: dci0_1, rnti: 0x4601, sfn: 1, slot: 0, tdra: 1, prb_start: 4, prb_count: 10, mcs: 9,
     csi_request: 2, ul_sch: false}
  - {kind: dci0_1, rnti: 0x4601, sfn: 2, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, csi_request: 1}
