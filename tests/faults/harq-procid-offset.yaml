cell:
  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}
  duplex: tdd
  channelAccessMode: {dynamic: null}
ues:
  - rnti: 0x4601
    configuredGrantConfig:
      periodicity: sym10x14
      cg-RetransmissionTimer: 4
      nrofHARQ-Processes: 2
      harq-ProcID-Offset: 4
      rrc-ConfiguredUplinkGrant:
        {timeDomainOffset: 3, timeDomainAllocation: 0, frequencyDomainAllocation: "000000000101101001", antennaPort: 2, mcsAndTBS: 9}
