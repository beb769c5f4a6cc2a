mod layout;
mod lockstep;
mod random_expressions;
mod refusals;
mod sample;
