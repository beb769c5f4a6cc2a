// Put into every module that has properties. prove.py sets F_TOP in the one that is being proved.

// A rule for the module's inputs: assumed of the top module, and proved of one inside it.
`define require(rule) begin if (F_TOP) assume (rule); else assert (rule); end

// The clocks since power-up, at which every register holds anything.
reg [2:0] f_age = 0;
always @(posedge clock) if (f_age != 7) f_age <= f_age + 1;
wire f_past = f_age != 0;
