// Configures the core from a scenario through the C library, and sends it random grants under
// pusch_scoreboard.
//
//   +scenario=FILE   a cell of at least 24 PRBs, with a UE whose RNTI is 0x4601
//   +corrupt         changes a transport block size on its way to the scoreboard, which must fail

module pusch_dpi_tb;
  import pusch_core_pkg::*;
  import pusch_dpi_pkg::*;

  localparam int GRANTS = 2000;
  localparam int MOST_CLOCKS = 200_000;

  logic clk = 0, rst = 1;
  logic [23:0] s_axil_awaddr = 0, s_axil_araddr = 0;
  logic [31:0] s_axil_wdata = 0, s_axil_rdata;
  logic [3:0] s_axil_wstrb = '1;
  logic [2:0] s_axil_awprot = 0, s_axil_arprot = 0;
  logic [1:0] s_axil_bresp, s_axil_rresp;
  logic s_axil_awvalid = 0, s_axil_wvalid = 0, s_axil_bready = 1;
  logic s_axil_arvalid = 0, s_axil_rready = 1;
  logic s_axil_awready, s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid;
  grant_record_t s_axis_grant_tdata = '0;
  logic s_axis_grant_tvalid = 0, s_axis_grant_tready;
  command_record_t s_axis_command_tdata = '0;
  logic s_axis_command_tvalid = 0, s_axis_command_tready;
  occasion_record_t m_axis_occasion_tdata, m_axis_slot_tdata, seen;
  logic m_axis_occasion_tlast, m_axis_occasion_tvalid, m_axis_occasion_tready = 0;
  logic m_axis_slot_tlast, m_axis_slot_tvalid, m_axis_slot_tready = 1;

  `include "pusch_core_instance.vh"

  pusch_scoreboard scoreboard (
    .clk,
    .rst,
    .tdata (seen),
    .tlast (m_axis_occasion_tlast),
    .tvalid(m_axis_occasion_tvalid),
    .tready(m_axis_occasion_tready)
  );

  bit corrupt = $test$plusargs("corrupt") != 0;
  always_comb begin
    seen = m_axis_occasion_tdata;
    if (corrupt && seen.has_occasion) seen.size.tb_size = m_axis_occasion_tdata.size.tb_size + 1;
  end

  int clocks = 0;
  always #5 clk = !clk;
  always @(posedge clk) begin
    m_axis_occasion_tready <= $urandom_range(3) != 0;
    clocks <= clocks + 1;
    if (clocks == MOST_CLOCKS) $fatal(1, "the core hangs");
  end

  // The tasks work between rising edges. The core's outputs are registers, so a ready that is high
  // then means a transfer at the next edge.
  task automatic write(logic [23:0] address, logic [31:0] word);
    {s_axil_awaddr, s_axil_wdata, s_axil_awvalid, s_axil_wvalid} = {address, word, 2'b11};
    while (s_axil_awvalid || s_axil_wvalid) begin
      logic [1:0] taken = {s_axil_awready, s_axil_wready};
      @(negedge clk) {s_axil_awvalid, s_axil_wvalid} = {s_axil_awvalid, s_axil_wvalid} & ~taken;
    end
    while (!s_axil_bvalid) @(negedge clk);
    if (s_axil_bresp != 0) $fatal(1, "the write to %h was refused", address);
    @(negedge clk);
  endtask

  task automatic send(grant_record_t record);
    {s_axis_grant_tdata, s_axis_grant_tvalid} = {record, 1'b1};
    while (!s_axis_grant_tready) @(negedge clk);
    @(negedge clk) s_axis_grant_tvalid = 0;
  endtask

  function automatic pusch_grant_t random_grant(int tag);
    pusch_grant_t grant = '0;
    grant.tag = tag;
    grant.kind = $urandom_range(int'(GRANT_KIND_RAR));
    grant.rnti = grant.kind == int'(GRANT_KIND_RAR) ? $urandom_range(1, 40) : 'h4601;
    grant.sfn = $urandom_range(1023);
    grant.slot = $urandom_range(9);
    grant.tdra = $urandom_range(9) == 0 ? $urandom_range(2) : 0;
    grant.prb_start = $urandom_range(11);
    grant.prb_count = $urandom_range(1, 12);
    grant.mcs = $urandom_range(31);
    grant.hopping = $urandom_range(1);
    grant.rv = $urandom_range(3);
    grant.harq = $urandom_range(15);
    grant.layers = $urandom_range(1, 4);
    return grant;
  endfunction

  initial begin
    string scenario;
    chandle session;
    int unsigned address, word;
    bit [191:0] start;
    int outcome;

    if (!$value$plusargs("scenario=%s", scenario)) $fatal(1, "give +scenario=FILE");
    outcome = checked(pusch_open(scenario, CORE_RESOLVER_CAPACITY, session));
    @(posedge clk);
    @(negedge clk) rst = 0;

    forever begin
      outcome = checked(pusch_next_write(session, address, word));
      if (outcome == PUSCH_END) break;
      write(address[23:0], word);
    end
    forever begin
      outcome = checked(pusch_next_start(session, 0, 0, start));
      if (outcome == PUSCH_END) break;
      scoreboard.expect_start();
      send(start);
    end
    for (int tag = 0; tag < GRANTS; tag++) send(scoreboard.predict(session, random_grant(tag)));
    while (scoreboard.is_waiting()) @(negedge clk);

    if (scoreboard.occasions == 0 || scoreboard.refusals == 0) $fatal(1, "the grants were all alike");
    $display("PASS: %0d grants gave %0d occasions and %0d refusals", GRANTS, scoreboard.occasions,
             scoreboard.refusals);
    pusch_close(session);
    $finish;
  end

endmodule
