# The grants of grants/, each on its own. Together they reach every table but the configured grants'.
cell:
  initialUplinkBWP: {start: 2, size: 51, subcarrierSpacing: kHz30}
  tdd-UL-DL-ConfigurationCommon:
    referenceSubcarrierSpacing: kHz30
    pattern1: {dl-UL-TransmissionPeriodicity: ms2p5, nrofDownlinkSlots: 2, nrofDownlinkSymbols: 6,
               nrofUplinkSlots: 1, nrofUplinkSymbols: 4}
  ssb_case: C
  ssb-PositionsInBurst: {mediumBitmap: "10000010"}
  ssb-periodicityServingCell: ms20
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 4, mappingType: typeA, startSymbolAndLength: 27}
      - {k2: 3, mappingType: typeB, startSymbolAndLength: 70}
  numberOfMsg3-RepetitionsList: [n1, n2, n4, n8]
  mcs-Msg3-Repetitions: [0, 2, 4, 6, 8, 10, 12, 14]
  msgA-PUSCH-Config:
    msgA-PUSCH-ResourceGroupA:
      {msgA-MCS: 3, msgA-PUSCH-TimeDomainOffset: 4, msgA-PUSCH-TimeDomainAllocation: 2, nrofSlotsMsgA-PUSCH: 2,
       nrofMsgA-PO-PerSlot: two, guardPeriodMsgA-PUSCH: 1, frequencyStartMsgA-PUSCH: 10, nrofPRBs-PerMsgA-PO: 4,
       guardBandMsgA-PUSCH: 1, nrofMsgA-PO-FDM: two}
ues:
  - rnti: 0x4601
    pusch-Config:
      dmrs-UplinkForPUSCH-MappingTypeB: {dmrs-AdditionalPosition: pos1}
      pusch-RepTypeIndicatorDCI-0-1: pusch-RepTypeB
      numberOfInvalidSymbolsForDL-UL-Switching: 2
      invalidSymbolPattern: {symbols: {oneSlot: "00000000001000"}}
      frequencyHoppingDCI-0-1: interRepetition
      frequencyHoppingOffsetLists: [25, 12, 20, 30]
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 2, puschAllocationList: [{startSymbol: 6, length: 7, numberOfRepetitions: n4}]}
  - rnti: 0x4602
    pusch-ServingCellConfig: {xOverhead: xoh6}
    pusch-Config:
      resourceAllocation: dynamicSwitch
      resourceAllocationDCI-0-2: resourceAllocationType1
      resourceAllocationType1GranularityDCI-0-2: n4
      mcs-Table: qam256
      dmrs-UplinkForPUSCH-MappingTypeA: {dmrs-Type: type2, dmrs-AdditionalPosition: pos1, maxLength: len2}
      availableSlotCounting: enabled
      dmrs-BundlingPUSCH-Config: {pusch-DMRS-Bundling: enabled, pusch-TimeDomainWindowLength: 2}
      pusch-TimeDomainAllocationListDCI-0-1:
        - {k2: 4, puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n3}]}
        - k2: 4
          puschAllocationList:
            - {mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n1, numberOfSlotsTBoMS: n2}
        - {k2: 4, puschAllocationList: [{mappingType: typeA, startSymbolAndLength: 27, numberOfRepetitions: n1}]}
    csi-MeasConfig:
      csi-ReportConfigToAddModList: [{reportConfigId: 0, reportSlotOffsetList: [9, 14, 4]}]
  - rnti: 0x4603
    pusch-Config:
      transformPrecoder: enabled
      frequencyHopping: intraSlot
      frequencyHoppingOffsetLists: [25, 12, 20, 30]
      pusch-TimeDomainAllocationListForMultiPUSCH:
        - k2: 3
          puschAllocationList:
            - {mappingType: typeB, startSymbolAndLength: 52}
            - {mappingType: typeB, startSymbolAndLength: 84}
grants:
  - {kind: msga, rnti: 0x4604, sfn: 10, slot: 9, msga_occasion: {slot: 1, time: 1, frequency: 1}}
  - {kind: rar, rnti: 0x4605, sfn: 11, slot: 1, tdra: 0, prb_start: 4, prb_count: 10, mcs: 0b0101, msg3_repetition: true}
  - {kind: dci0_1, rnti: 0x4601, sfn: 100, slot: 0, tdra: 0, prb_start: 4, prb_count: 8, mcs: 9, hopping: 1, harq: 5}
  - {kind: dci0_0, rnti: 0x4601, sfn: 101, slot: 0, tdra: 0, prb_start: 20, prb_count: 30, mcs: 29, harq: 5, rv: 2}
  - {kind: dci0_1, rnti: 0x4602, sfn: 1023, slot: 15, tdra: 2, fdra: 0b0_11011111111100, mcs: 27, layers: 2,
     antenna_ports: 1, harq: 1, ndi: 1}
  - {kind: dci0_1, rnti: 0x4602, sfn: 0, slot: 4, tdra: 0, prb_start: 4, prb_count: 4, mcs: 12, harq: 4}
  - {kind: dci0_1, rnti: 0x4602, sfn: 1, slot: 0, tdra: 1, prb_start: 4, prb_count: 4, mcs: 2, harq: 2}
  - {kind: dci0_1, rnti: 0x4602, sfn: 2, slot: 0, tdra: 0, prb_start: 4, prb_count: 4, mcs: 2, ul_sch: false, csi_reports: [0]}
  - {kind: dci0_2, rnti: 0x4602, sfn: 3, slot: 0, tdra: 0, fdra: 15, mcs: 9, harq: 3}
  - {kind: dci0_1, rnti: 0x4603, sfn: 4, slot: 0, tdra: 0, prb_start: 4, prb_count: 10, mcs: 9, hopping: 1, harq: 15, ndi: 0b10}
  - {kind: dci0_1, rnti: 0x4603, sfn: 5, slot: 0, tdra: 0, prb_start: 4, prb_count: 7, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 6, slot: 0, tdra: 1, prb_start: 4, prb_count: 8, mcs: 9}
