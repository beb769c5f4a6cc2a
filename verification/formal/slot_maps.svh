// The two masks of a step hold the symbols of its nominal repetition, and no others.

wire [$bits(step)-1:0] f_step = mapped[MAPPED_STEP +: $bits(step)];
wire f_straddles = f_step[STEP_STRADDLES];
wire f_extended_cp =
    f_step[STEP_PLAN + PLAN_RULES + WALK_RULES_SEQUENCE + SEQUENCE_RULES_EXTENDED_CP];

// With no stall, three clocks are all the history there is. A stall changes no register.
always @(posedge clock) if (f_age >= 3 && $past(advance) && $past(advance, 2))
  for (integer i = 0; i < 14; i = i + 1) begin
    assert (mapped[MAPPED_HEAD + i] == (!f_step[STEP_IDLE] && f_straddles
        && i >= f_step[STEP_START +: 4] && i < (f_extended_cp ? 12 : 14)));
    assert (mapped[MAPPED_TAIL + i] == (!f_step[STEP_IDLE] && i < f_step[STEP_END +: 4]
        && (f_straddles || i >= f_step[STEP_START +: 4])));
  end

always @(posedge clock) if (f_past) begin
  if (!$past(advance)) a_stall_changes_nothing: assert ($stable({mapped, s2, head2, tail2}));
  both_masks_have_symbols: cover (f_age == 7 && mapped[MAPPED_HEAD + 13] && mapped[MAPPED_TAIL]);
end
