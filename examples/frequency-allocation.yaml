# Four readings of the frequency field, on a bandwidth part whose first group of PRBs is short.
cell:
  initialUplinkBWP: {start: 3, size: 24, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}  # symbols 0-13
ues:
  - rnti: 0x4601
    uplinkBWP: {start: 3, size: 51, subcarrierSpacing: kHz30}
    scaled_dci0_0: true
    pusch-Config:
      resourceAllocation: dynamicSwitch
      resourceAllocationDCI-0-2: resourceAllocationType1
      resourceAllocationType1GranularityDCI-0-2: n4
grants:
  # dynamicSwitch with the top bit 0: a bitmap of 14 groups.
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, fdra: 0b0_11000000000000, mcs: 9}
  # With the top bit 1: a RIV, here 361.
  - {kind: dci0_1, rnti: 0x4601, sfn: 0, slot: 1, tdra: 0, fdra: 0b1_00000101101001, mcs: 9}
  # DCI 0_2: a RIV over groups of 4 PRBs.
  - {kind: dci0_2, rnti: 0x4601, sfn: 0, slot: 2, tdra: 0, fdra: 15, mcs: 9}
  # DCI 0_0 sized from the initial part: a RIV over 24 PRBs, scaled by 2.
  - {kind: dci0_0, rnti: 0x4601, sfn: 0, slot: 3, tdra: 0, fdra: 74, mcs: 9}
