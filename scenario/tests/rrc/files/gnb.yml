# The keys of an srsRAN gNB that bear on the uplink.
cell_cfg:
  band: 48
  channel_bandwidth_MHz: 40
  common_scs: 30
  pdsch: {mcs_table: qam256}
  pusch: {mcs_table: qam64lowse, dmrs_additional_position: 1}
  tdd_ul_dl_cfg: {dl_ul_tx_period: 5, nof_dl_slots: 3, nof_dl_symbols: 9, nof_ul_slots: 1}
