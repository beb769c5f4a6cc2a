// The actual repetitions of a nominal one are its longest runs of valid symbols, each in its own
// slot, in order, and all of them [214 6.1.2.1].

localparam F_SLOT = COUNTED_RULES - COUNTED_SLOT;

// A nominal repetition: its valid symbols in the slot before and in its own, and those slots.
typedef struct packed {
  logic              valid;
  logic [13:0]       head, tail;
  logic [F_SLOT-1:0] head_slot, slot;
} f_nominal;

function automatic [13:0] f_lowest_run(input [13:0] symbols);
  f_lowest_run = symbols & ~(symbols + (symbols & -symbols));
endfunction

// Steps travel beside the segmenter's own stages. `f4` keeps the symbols that are still owed.
f_nominal  f1, f2, f3, f4, f5;
reg [13:0] f_invalid_before;

wire [13:0] f_head_left = f4.head & ~f_lowest_run(f4.head);
wire [13:0] f_tail_left = f4.head != 0 ? f4.tail : f4.tail & ~f_lowest_run(f4.tail);
wire        f_owes_more = f4.valid && {f_head_left, f_tail_left} != 0;

always @(posedge clock) begin
  f5 <= f4;
  if (advance) begin
    f_invalid_before <= counted[COUNTED_INVALID +: 14];
    f1.valid <= counted[COUNTED_VALID];
    f1.head <= counted[COUNTED_HEAD +: 14] & ~f_invalid_before;
    f1.tail <= counted[COUNTED_TAIL +: 14] & ~counted[COUNTED_INVALID +: 14];
    f1.head_slot <= f1.slot;
    f1.slot <= counted[COUNTED_SLOT +: F_SLOT];
    {f2, f3, f4} <= {f1, f2, f3};
  end else begin
    f4.valid <= f_owes_more;
    f4.head <= f_head_left;
    f4.tail <= f_tail_left;
  end
end

// Reset lasts longer than the pipeline, and no step comes meanwhile.
always @* `require(rst == (f_age != 7) && !(rst && counted[COUNTED_VALID]))

wire [13:0] f_run = ~14'd0 << run[RUN_FIRST_SYMBOL +: 4] & ~(~14'd1 << run[RUN_LAST_SYMBOL +: 4]);

always @(posedge clock) if (!rst) begin
  none_is_missed: assert (!(advance && f_owes_more) && run[RUN_VALID] == f5.valid);
  if (run[RUN_VALID]) begin
    none_is_made_up: assert (run[RUN_PRESENT] == ({f5.head, f5.tail} != 0));
    if (run[RUN_PRESENT]) begin
      each_is_the_next_whole_run: assert (f_run == f_lowest_run(f5.head != 0 ? f5.head : f5.tail)
          && run[RUN_LAST_SYMBOL +: 4] < 14);
      each_is_in_its_slot: assert (run[RUN_SLOT +: F_SLOT]
          == (f5.head != 0 ? f5.head_slot : f5.slot));
    end
  end

  a_repetition_is_cut_in_both_slots: cover (run[RUN_VALID] && !advance
      && $past(run[RUN_VALID] && f5.head != f_lowest_run(f5.head) && f5.tail != 0));
  one_has_no_valid_symbol: cover (run[RUN_VALID] && !run[RUN_PRESENT]);
end

// What induction needs: how each stage holds its step.
function automatic [30:0] f_part(input [13:0] symbols);
  reg [13:0] starts;
  reg [2:0]  runs;
  begin
    starts = symbols & ~(symbols << 1);
    runs = 0;
    for (integer i = 0; i < 14; i = i + 1) runs = runs + starts[i];
    f_part = {runs, symbols & ~(symbols >> 1), starts};
  end
endfunction

`define f_holds(stage, step) (stage[CUTTING_RUN + RUN_VALID] == step.valid \
    && (!step.valid || stage[CUTTING_RUN + RUN_SLOT +: F_SLOT] == step.slot \
    && stage[CUTTING_HEAD_SLOT +: F_SLOT] == step.head_slot))

always @(posedge clock) if (!rst) begin
  assert (previous_invalid == f_invalid_before && more == f_owes_more);
  assert (s1[CUTTING_RUN + RUN_SLOT +: F_SLOT] == f1.slot);
  assert (`f_holds(s1, f1) && `f_holds(s2, f2) && `f_holds(s3, f3) && `f_holds(s4, f4));
  assert (s1[CUTTING_HEAD +: 14] == f1.head && s1[CUTTING_TAIL +: 14] == f1.tail);
  assert (s2[CUTTING_HEAD +: 28] == 28'(f_part(f2.head)));
  assert (s2[CUTTING_TAIL +: 28] == 28'(f_part(f2.tail)));
  assert (s3[CUTTING_HEAD +: 31] == f_part(f3.head) && s3[CUTTING_TAIL +: 31] == f_part(f3.tail));
  if (f4.valid) begin
    assert (in_head == (f4.head != 0) && s4[CUTTING_RUN + RUN_PRESENT] == ({f4.head, f4.tail} != 0));
    assert (s4[CUTTING_HEAD +: 31] == f_part(in_head ? f4.head : f4.tail));
    assert (!in_head || s4[CUTTING_TAIL +: 31] == f_part(f4.tail));
  end
end
