pusch_dpi_pkg.sv
pusch_scoreboard.sv
pusch_dpi_tb.sv
