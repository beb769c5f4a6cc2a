// A FIFO gives back every committed word once, unchanged and in order, and no retracted word.
//
// Words are numbered as they come, and a retracted word gives its number back. The proof follows
// one word, of the solver's choice.

localparam F_A = $bits(level);
localparam F_W = $bits(head);

(* hierconn *) wire [F_W-1:0] \u_words.f_word ;
(* hierconn *) wire [F_W-1:0] \u_words.f_word_read ;
(* hierconn *) wire           \u_words.f_is_written ;
(* hierconn *) wire [F_A:0]   \u_words.f_depth ;
(* hierconn *) wire [F_A:0]   \u_words.f_index ;

// The number of the next word to come, of the first tentative one, and of the next to leave.
reg [F_A:0]   f_in, f_committed, f_out;
// The number of the next word to be read from the RAM.
reg [F_A:0]   f_read;
reg           f_following;
reg [F_A:0]   f_number;
reg [F_W-1:0] f_followed;
reg [1:0]     f_waited;
(* anyseq *) wire f_choose;

wire         f_leaves = valid && pop;
wire         f_is_empty = f_committed == f_out;
wire [F_A:0] f_next = retract ? f_committed : f_in;
wire [F_A:0] f_in_ram = f_in - f_read;
wire [F_A:0] f_ready_in_ram = f_committed - f_read;
wire [F_A:0] f_ahead_in_ram = f_number - f_read;
wire [F_A:0] f_capacity = \u_words.f_depth >> F_A ? {F_A{1'b1}} : \u_words.f_depth ;
wire         f_is_head = f_number == f_out && shown;
wire         f_is_fetched = f_number == f_out + shown && fetched;
wire         f_is_tentative = !f_is_head && !f_is_fetched && f_ahead_in_ram >= f_ready_in_ram;

always @(posedge clock) begin
  if (push) f_in <= f_next + 1'b1;
  if (push && !tentative) f_committed <= f_next + 1'b1;
  if (f_leaves) f_out <= f_out + 1'b1;
  if (fetch && waiting) f_read <= f_read + 1'b1;
  if (!f_following) begin
    f_following <= push && f_choose && \u_words.f_is_written ;
    f_followed <= tail;
    f_number <= f_next;
  end else if (f_leaves && f_is_head || push && retract && f_is_tentative) f_following <= 0;
  f_waited <= !f_is_empty && !valid ? f_waited + 1'b1 : 2'd0;
  if (rst) {f_in, f_committed, f_out, f_read, f_following, f_waited} <= 0;
end

always @* begin
  if (!f_past) `require(rst)
  if (f_past && push) `require(f_in_ram < f_capacity)
end

always @* if (f_past) begin
  nothing_is_made_up: assert (!valid || !f_is_empty);
  empty_is_true: assert (empty == f_is_empty);
  a_word_shows_within_three_clocks: assert (f_waited != 3 && (f_waited != 2 || valid));
  if (f_following && f_number == f_out && valid)
    order_and_data_are_kept: assert (head == f_followed);

  // What induction needs: how the numbers and the followed word lie in the FIFO.
  assert (written == F_A'(f_in) && committed == F_A'(f_committed) && read == F_A'(f_read));
  assert (f_read == f_out + fetched + shown);
  assert (f_ready_in_ram <= f_in_ram && f_in_ram <= f_capacity);
  assert (f_waited != 1 || fetched || valid);
  if (f_following && !f_is_head) begin
    if (f_is_fetched) assert (\u_words.f_word_read == f_followed);
    else assert (\u_words.f_word == f_followed && f_ahead_in_ram < f_in_ram
        && (f_number & (\u_words.f_depth - 1'b1)) == \u_words.f_index );
  end
end

always @(posedge clock) if (f_past && !$past(rst)) begin
  valid_is_foretold: assert (valid == $past(valid_next));
  level_is_true: assert (level == $past(f_in_ram));
  if ($past(valid && !pop)) the_head_stays: assert (valid && $stable(head));
end

if (F_TOP) begin : covers
  always @(posedge clock) if (f_age == 7 && !rst && !$past(rst) && f_following) begin
    a_followed_word_leaves: cover (f_is_head && f_leaves && $past(f_leaves));
    a_followed_word_is_retracted: cover (push && retract && f_is_tentative);
  end
end
