// The AXI4-Lite slave: one response for each request, never before it, held until it is taken,
// and in bounded time. A write reaches the tables once, as it was sent, unless it gets SLVERR.

reg        f_write_open, f_read_open, f_struck;
reg [23:0] f_address;
reg [31:0] f_data;
reg [2:0]  f_write_wait, f_read_wait;

wire f_writes = awvalid && wvalid && write_ready;
wire f_reads = arvalid && arready;
wire f_strobe = write[TABLE_WRITE_STROBE];

always @(posedge clock) begin
  if (f_writes) {f_write_open, f_struck, f_address, f_data} <= {2'b10, awaddr, wdata};
  if (f_strobe) f_struck <= 1;
  if (bvalid && bready) f_write_open <= 0;
  if (f_reads) f_read_open <= 1;
  if (rvalid && rready) f_read_open <= 0;
  f_write_wait <= (awvalid && wvalid || f_write_open) && !bvalid && !hold ? f_write_wait + 1 : 0;
  f_read_wait <= (arvalid || f_read_open) && !rvalid ? f_read_wait + 1 : 0;
  if (rst) {f_write_open, f_read_open, f_write_wait, f_read_wait} <= 0;
end

// The master's rules.
always @(posedge clock) begin
  if (!f_past) `require(rst)
  else if (!$past(rst)) begin
    if ($past(awvalid && !write_ready)) `require(awvalid && $stable(awaddr))
    if ($past(wvalid && !write_ready)) `require(wvalid && $stable(wdata) && $stable(wstrb))
    if ($past(arvalid && !arready)) `require(arvalid && $stable(araddr))
  end
end

always @(posedge clock) if (f_past) begin
  if (write_ready) address_and_data_go_together: assert (awvalid && wvalid && !f_write_open);
  if (arready) one_read_at_a_time: assert (arvalid && !f_read_open);
  no_response_without_a_write: assert (!bvalid || f_write_open);
  no_data_without_a_read: assert (!rvalid || f_read_open);
  responses_come_in_time: assert (f_write_wait <= 3 && f_read_wait <= 3);
  if (f_strobe) a_write_lands_once_as_sent: assert (f_write_open && !f_struck
      && write[TABLE_WRITE_REGION +: 6] == f_address[23:18]
      && write[TABLE_WRITE_INDEX +: 16] == f_address[17:2]
      && write[TABLE_WRITE_DATA +: 32] == f_data);
  if (bvalid) okay_means_written: assert (bresp == (f_strobe || f_struck ? 2'b00 : 2'b10));
  if ($past(rst)) reset_withdraws: assert (!bvalid && !rvalid);
  else begin
    if ($past(bvalid && !bready)) a_response_stays: assert (bvalid && $stable(bresp));
    if ($past(rvalid && !rready)) data_stays: assert (rvalid && $stable({rdata, rresp}));
  end

  assert (bvalid == (write_state == WRITING_RESPONDING) && (bvalid || !f_strobe));
  assert (rvalid == (read_state == READING_RESPONDING));
  assert (f_write_open == (write_state != WRITING_IDLE && !write_ready));
  assert (f_read_open == (read_state != READING_IDLE && !arready));
  assert (!write_ready || write_state == WRITING_SIZING);
  assert (arready == (read_state == READING_SELECTING));
  if (f_write_open) assert (pending[TABLE_WRITE_REGION +: 6] == f_address[23:18]
      && pending[TABLE_WRITE_INDEX +: 16] == f_address[17:2]
      && pending[TABLE_WRITE_DATA +: 32] == f_data && (bvalid || !f_struck));

  a_write_succeeds_after_a_stall: cover (bvalid && bready && bresp == 0 && $past(bvalid && !rst));
  a_write_fails: cover (bvalid && bresp != 0);
  a_read_meets_a_write: cover (rvalid && rresp == 0 && bvalid);
end
