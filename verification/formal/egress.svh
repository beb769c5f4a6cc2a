// Both output streams keep the rules of AXI4-Stream, and their queue never overflows: that is the
// FIFO's rule for its inputs, which is proved here.

// The clocks since there was `room`, and how many of them a report may take to come.
localparam F_NOTICE = 13;
reg  [3:0] f_earlier;
wire [3:0] f_since_room = room ? 4'd0 : f_earlier + (f_earlier <= F_NOTICE);
reg        f_was_listing;
always @(posedge clock) {f_earlier, f_was_listing} <= {f_past ? f_since_room : 4'd0, listing};

(* hierconn *) wire [5:0] \u_queue.f_in_ram ;

always @* begin
  if (!f_past) `require(rst)
  if (push) `require(f_past && f_since_room <= F_NOTICE)
  if (f_past && listing != f_was_listing) `require(empty)
  if (f_past) assert (\u_queue.f_in_ram <= 2 + f_since_room && f_earlier <= F_NOTICE + 1);
end

always @(posedge clock) if (f_past) begin
  one_stream_at_a_time: assert (!(occasion_valid && slot_valid));
  the_head_is_offered: assert (occasion_valid == (queue_valid && !listing)
      && slot_valid == (queue_valid && listing));
  if ($past(rst)) reset_withdraws: assert (!occasion_valid && !slot_valid);
  else begin
    if ($past(occasion_valid && !occasion_ready))
      a_stalled_occasion_stays: assert (occasion_valid && $stable(beat));
    if ($past(slot_valid && !slot_ready))
      a_stalled_entry_stays: assert (slot_valid && $stable(beat));
  end

  the_queue_fills: cover (queue_level == 15);
  a_list_follows_an_answer: cover (f_age == 7 && slot_valid && $past(occasion_valid, 4));
end
