cell:
  initialUplinkBWP: {start: 3, size: 24, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}
ues:
  - rnti: 0x4601
    uplinkBWP: {start: 3, size: 51, subcarrierSpacing: kHz30}
    scaled_dci0_0: true
    pusch-Config:
      resourceAllocation: dynamicSwitch
      resourceAllocationDCI-0-2: resourceAllocationType1
      resourceAllocationType1GranularityDCI-0-2: n4
grants:
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, fdra: 0b0_11000000000000, mcs: 9}
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, fdra: 0b1_00000101101001, mcs: 9}
  - {kind: dci0_2, rnti: 0x4601, sfn: 0, slot: 2, tdra: 0, fdra: 15, mcs: 9}
  - {kind: dci0_0, rnti: 0x4601, sfn: 0, slot: 3, tdra: 0, fdra: 74, mcs: 9}
