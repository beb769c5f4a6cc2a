cell:
  initialUplinkBWP: {start: 0, size: 52, subcarrierSpacing: kHz15}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 4, mappingType: typeB, startSymbolAndLength: 70}
  msgA-PUSCH-Config:
    msgA-PUSCH-ResourceGroupA:
      msgA-MCS: 3
      msgA-PUSCH-TimeDomainOffset: 4
      msgA-PUSCH-TimeDomainAllocation: 1
      nrofSlotsMsgA-PUSCH: 2
      nrofMsgA-PO-PerSlot: two
      guardPeriodMsgA-PUSCH: 1
      frequencyStartMsgA-PUSCH: 10
      nrofPRBs-PerMsgA-PO: 4
      guardBandMsgA-PUSCH: 1
      nrofMsgA-PO-FDM: two
grants:
  - {kind: msga, rnti: 0x4601, sfn: 10, slot: 1, msga_occasion: {slot: 1, time: 1, frequency: 1}}
  - {kind: fallback_rar, rnti: 0x4601, sfn: 12, slot: 0, tdra: 0, prb_start: 0, prb_count: 4, mcs: 3}
