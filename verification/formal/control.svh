// The command port: a command is held, unchanged, until it is done. No other is taken meanwhile,
// and the grant port is paused from the clock at which it is taken.

reg [$bits(command)-1:0] f_command;
wire f_takes = command_valid && command_ready;
always @(posedge clock) if (f_takes) f_command <= command_data;

// `rst` follows `rst_now` by a clock, and lasts longer.
always @(posedge clock) begin
  if (f_age == 0) `require(rst_now && !command_valid)
  else if ($past(rst_now)) `require(rst)
  if (activation_passes) `require(grant_waits)
end

always @(posedge clock) if (f_age >= 2) begin
  if (pending) one_command_at_a_time: assert (!command_ready && command == f_command);
  if (f_takes || pending) grants_are_paused: assert (pause);
  if ($past(f_takes && !rst)) a_command_is_not_lost: assert (pending);
  if ($fell(pending) && !$past(rst))
    a_command_ends_once_done: assert ($past(states_finishes && completes));
  if ($past(rst_now)) reset_closes_the_port: assert (!command_ready);

  one_state_at_a_time: assert (state != 0 && (state & (state - 1'b1)) == 0);

  assert (pending || !completes && !state[STATE_READING] && !state[STATE_DECODING]);

  a_command_is_done: cover ($fell(pending) && !$past(rst) && running);
end
