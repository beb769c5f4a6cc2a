// The grant port: each grant that is taken comes out once, unchanged and in order.

localparam F_W = $bits(in_data);

// A plain queue of the grants inside.
reg [1:0]     f_count;
reg [F_W-1:0] f_oldest, f_newest;

wire f_enters = in_valid && in_ready;
wire f_leaves = out_valid && out_ready;

always @(posedge clock) begin
  f_count <= rst ? 2'd0 : f_count + f_enters - f_leaves;
  if (f_leaves) f_oldest <= f_newest;
  if (f_enters) f_newest <= in_data;
  if (f_enters && f_count == f_leaves) f_oldest <= in_data;
end

always @* if (!f_past) `require(rst)

always @(posedge clock) if (f_past) begin
  no_grant_is_lost: assert (out_valid == (f_count != 0) && f_count <= 2);
  if (out_valid) order_and_data_are_kept: assert (out_data == f_oldest);
  if (f_count == 2) a_full_port_is_not_ready: assert (!in_ready);
  if ($past(rst || pause)) a_paused_port_is_not_ready: assert (!in_ready);
  else if (f_count < 2) a_port_with_room_is_ready: assert (in_ready);

  assert (spare_valid == (f_count == 2));
  if (spare_valid) assert (spare == f_newest);

  one_grant_a_clock: cover (f_enters && f_leaves && $past(f_enters && f_leaves));
  a_stall_ends: cover (f_leaves && $past(f_leaves && f_count == 2 && !rst));
end
