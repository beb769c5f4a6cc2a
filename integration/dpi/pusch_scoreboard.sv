// Compares the occasion stream of a core, whose dispatcher is off, with the model.
//
// Call `predict` for each grant and `expect_start` for each start of a Type 1 configured grant, in
// the order in which the core takes them. The first difference ends the simulation.

module pusch_scoreboard
  import pusch_core_pkg::*;
  import pusch_dpi_pkg::*;
(
  input logic             clk,
  input logic             rst,
  input occasion_record_t tdata,
  input logic             tlast,
  input logic             tvalid,
  input logic             tready
);

  typedef struct packed {
    // The library does not predict this packet.
    logic             unchecked;
    logic             last;
    occasion_record_t record;
  } entry_t;

  entry_t due[$];

  // The records that have agreed: those with an occasion, and those with a refusal.
  int occasions = 0, refusals = 0;

  // Resolves a grant in the model, and gives the record to send to the core.
  function automatic grant_record_t predict(chandle session, pusch_grant_t grant);
    bit [191:0] sent;
    bit [319:0] record, following;
    int outcome;
    grant.size = $bits(pusch_grant_t) / 8;
    outcome = checked(pusch_resolve(session, grant, sent));
    outcome = checked(pusch_next_record(session, following));
    while (outcome == PUSCH_OK) begin
      record  = following;
      outcome = checked(pusch_next_record(session, following));
      due.push_back({1'b0, outcome == PUSCH_END, record});
    end
    return sent;
  endfunction

  function automatic void expect_start();
    due.push_back({2'b11, 320'b0});
  endfunction

  function automatic bit is_waiting();
    return due.size() != 0;
  endfunction

  always @(posedge clk) begin
    entry_t entry;
    if (rst) due.delete();
    else if (tvalid && tready) begin
      if (!is_waiting()) $fatal(1, "a record came that no grant is owed: %h", tdata);
      entry = due[0];
      if (!entry.unchecked) begin
        if ({tlast, tdata} !== {entry.last, entry.record})
          $fatal(1, "a record of tag %0d differs\n  model %b %h\n  core  %b %h",
                 entry.record.source.tag, entry.last, entry.record, tlast, tdata);
        occasions <= occasions + int'(tdata.has_occasion);
        refusals  <= refusals + int'(tdata.refusal != REFUSAL_NONE);
      end
      if (tlast || !entry.unchecked) void'(due.pop_front());
    end
  end

endmodule
