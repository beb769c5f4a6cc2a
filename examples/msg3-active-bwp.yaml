# Msg3 of a connected UE whose active bandwidth part holds the initial one.
#
# The frequency field is read against the initial part, and its PRBs count from that part's start.
cell:
  initialUplinkBWP: {start: 20, size: 24, subcarrierSpacing: kHz30}
  pusch-ConfigCommon:
    pusch-TimeDomainAllocationList:
      - {k2: 2, mappingType: typeA, startSymbolAndLength: 27}  # symbols 0-13
ues:
  - rnti: 0x4601
    uplinkBWP: {start: 0, size: 106, subcarrierSpacing: kHz30}
grants:
  - {kind: rar, rnti: 0x4601, sfn: 0, slot: 0, tdra: 0, fdra: 74, mcs: 0}
