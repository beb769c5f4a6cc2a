// A user's bench for release 0.1.0: it names every port of pusch_core with its width, and replays
// the vectors of format 1 in the folder +vectors=DIR. Their writes are a register image 1.0.

`default_nettype none

module bench;

  localparam LINES = 1024, MOST_CLOCKS = 100000;
  localparam RESET = 1, WRITE = 2, READ = 3, GRANT = 4, COMMAND = 5, SETTLE = 6, WIND_DOWN = 7;
  localparam STATUS = 24'h10, BUSY = 0, CONFIGURED = 60, LAST = 320, OPEN = 321;
  // The `source` and the `refusal` of a record, which are all that an open answer states.
  localparam [320:0] HEADING = 64'h1fffffff_0000003f;

  reg          clk = 0, rst = 1;
  reg   [23:0] awaddr = 0, araddr = 0;
  reg   [31:0] wdata = 0;
  reg  [191:0] grant = 0;
  reg   [63:0] command = 0;
  reg          awvalid = 0, wvalid = 0, arvalid = 0, grant_valid = 0, command_valid = 0;
  wire         awready, wready, bvalid, arready, rvalid, grant_ready, command_ready;
  wire   [1:0] bresp, rresp;
  wire  [31:0] rdata;
  // Each with its tlast on top.
  wire [320:0] occasion, slot;
  wire         occasion_valid, slot_valid;

  pusch_core core (
    .clk(clk), .rst(rst),
    .s_axil_awaddr(awaddr), .s_axil_awprot(3'd0), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
    .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
    .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(1'b1),
    .s_axil_araddr(araddr), .s_axil_arprot(3'd0), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
    .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(1'b1),
    .s_axis_grant_tdata(grant), .s_axis_grant_tvalid(grant_valid), .s_axis_grant_tready(grant_ready),
    .s_axis_command_tdata(command), .s_axis_command_tvalid(command_valid),
    .s_axis_command_tready(command_ready),
    .m_axis_occasion_tdata(occasion[319:0]), .m_axis_occasion_tlast(occasion[LAST]),
    .m_axis_occasion_tvalid(occasion_valid), .m_axis_occasion_tready(1'b1),
    .m_axis_slot_tdata(slot[319:0]), .m_axis_slot_tlast(slot[LAST]),
    .m_axis_slot_tvalid(slot_valid), .m_axis_slot_tready(1'b1)
  );

  reg  [31:0] header [0:4];
  reg [195:0] stimulus [0:LINES-1];
  reg [323:0] answers [0:LINES-1], bundles [0:LINES-1], lists [0:LINES-1];
  // The records of each file that have come.
  reg  [31:0] answered = 0, refused = 0, listed = 0;
  reg         winding_down = 0;
  integer     step = 0, line;

  task require(input holds, input [8*40-1:0] problem);
    if (holds !== 1'b1) $fatal(1, "step %0d: %0s", step, problem);
  endtask

  always #5 clk = !clk;
  initial #(10 * MOST_CLOCKS) require(0, "the core hangs");

  always @(posedge clk) if (!rst) begin
    if (awready) awvalid <= 0;
    if (wready) wvalid <= 0;
    if (arready) arvalid <= 0;
    if (grant_ready) grant_valid <= 0;
    if (command_ready) command_valid <= 0;

    if (occasion_valid && !occasion[CONFIGURED]) begin
      if (answers[answered][OPEN] === 1'b1) begin
        require((occasion & HEADING) === (answers[answered] & HEADING), "an open answer differs");
        answered = answered + occasion[LAST];
      end else begin
        require(occasion === answers[answered][320:0], "an answer differs");
        answered = answered + 1;
      end
    end else if (occasion_valid && !winding_down) begin
      require(occasion === bundles[refused][320:0], "a refused bundle differs");
      refused = refused + 1;
    end

    // A slot's occasions come in any order, and its closing mark after them.
    if (slot_valid) begin
      line = listed;
      while (!slot[LAST] && lists[line][LAST] === 1'b0 && lists[line][320:0] !== slot) line = line + 1;
      require(slot === lists[line][320:0], "a slot's list differs");
      lists[line] = lists[listed];
      listed = listed + 1;
    end
  end

  // The steps are driven and watched at falling edges.
  task read(input [23:0] address);
    begin
      {arvalid, araddr} = {1'b1, address};
      @(negedge clk) while (rvalid !== 1'b1) @(negedge clk);
      require(rresp === 0, "a read is refused");
    end
  endtask

  task take(input [3:0] action, input [191:0] data);
    case (action)
      RESET: begin
        rst = 1;
        @(negedge clk) {rst, winding_down} = 0;
      end
      WRITE: begin
        {awvalid, wvalid, awaddr, wdata} = {2'b11, data[55:0]};
        @(negedge clk) while (bvalid !== 1'b1) @(negedge clk);
        require(bresp === 0, "a write is refused");
      end
      READ: begin
        read(data[55:32]);
        require((rdata & data[95:64]) === data[31:0], "a register differs");
      end
      GRANT: begin
        {grant_valid, grant} = {1'b1, data};
        while (grant_valid) @(negedge clk);
      end
      COMMAND: begin
        {command_valid, command} = {1'b1, data[63:0]};
        while (command_valid) @(negedge clk);
      end
      SETTLE: begin
        read(STATUS);
        while (rdata[BUSY] !== 1'b0) read(STATUS);
        require({listed, refused, answered} === data[95:0], "the idle core owes records");
      end
      WIND_DOWN: winding_down = 1;
      default: require(0, "there is no such step");
    endcase
  endtask

  reg [8*200-1:0] folder;

  initial begin
    require($value$plusargs("vectors=%s", folder) != 0, "give +vectors=DIR");
    $readmemh({folder, "/header.hex"}, header);
    require(header[0] == 1 && header[2] > 0, "there are no vectors of format 1");
    $readmemh({folder, "/stimulus.hex"}, stimulus, 0, header[1] - 1);
    $readmemh({folder, "/occasions.hex"}, answers, 0, header[2] - 1);
    if (header[3] > 0) $readmemh({folder, "/bundles.hex"}, bundles, 0, header[3] - 1);
    if (header[4] > 0) $readmemh({folder, "/slots.hex"}, lists, 0, header[4] - 1);
    @(negedge clk);
    for (step = 0; step < header[1]; step = step + 1) take(stimulus[step][195:192], stimulus[step][191:0]);
    require({answered, refused, listed} === {header[2], header[3], header[4]}, "records are missing");
    $display("PASS: %0d steps and %0d records", step, answered + refused + listed);
    $finish;
  end

endmodule

`default_nettype wire
