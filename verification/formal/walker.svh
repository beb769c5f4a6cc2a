// Nominal repetitions of Type B lie back to back from S, each L symbols long [214 6.1.2.1].

localparam F_SEQUENCE = PLAN_RULES + WALK_RULES_SEQUENCE;

function automatic [4:0] f_slot_symbols(input [$bits(plan)-1:0] of);
  f_slot_symbols = of[F_SEQUENCE + SEQUENCE_RULES_EXTENDED_CP] ? 12 : 14;
endfunction

// What the time domain gives for a PUSCH of Type B that it accepts.
function automatic f_is_legal(input [$bits(plan)-1:0] of);
  reg [4:0] start, length;
  begin
    start = of[PLAN_START +: 4];
    length = of[PLAN_LENGTH +: 4];
    f_is_legal = of[F_SEQUENCE + SEQUENCE_RULES_TYPE_B] && !of[PLAN_EMPTY]
        && start < f_slot_symbols(of) && length >= 1 && length <= f_slot_symbols(of)
        && of[PLAN_END +: 4] == 4'(start + length)
        && of[PLAN_CROSSES] == (start + length > f_slot_symbols(of));
  end
endfunction

wire [$bits(plan)-1:0] f_plan = step[STEP_PLAN +: $bits(plan)];
wire [4:0] f_symbols = f_slot_symbols(f_plan);
wire [4:0] f_start = step[STEP_START +: 4];
wire [4:0] f_end = step[STEP_END +: 4];
wire [4:0] f_length = f_plan[PLAN_LENGTH +: 4];
wire       f_straddles = step[STEP_STRADDLES];

reg f_walking = 0;
always @(posedge clock) if (takes) f_walking <= f_is_legal(plan);

always @(posedge clock) if (f_walking) begin
  if (step[STEP_IDLE]) assert (step[STEP_FIRST] && f_plan[PLAN_CROSSES] && f_end == f_start);
  else begin
    inside_their_slots: assert (f_start < f_symbols && f_end >= 1 && f_end <= f_symbols);
    each_has_l_symbols: assert (f_end + (f_straddles ? f_symbols : 5'd0) == f_start + f_length);
  end
  if (step[STEP_FIRST]) the_first_starts_at_s: assert (f_start == f_plan[PLAN_START +: 4]);
  if ($past(advance && !takes)) begin
    back_to_back: assert (f_start == ($past(f_end) == f_symbols ? 0 : $past(f_end)));
    the_slot_moves_on_at_its_end: assert (step[STEP_MOVED] == (f_straddles || f_start == 0)
        && step[STEP_MOVED] == !$stable(step[STEP_SLOT +: 17]));
  end

  assert (f_is_legal(f_plan) && slack == f_symbols - f_length);

  two_in_a_row_straddle: cover (f_straddles && $past(f_straddles && advance && !takes && f_walking));
end
