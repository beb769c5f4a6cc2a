//! The macros that `#[hdl_gen]` knows by name. These are their meanings in the simulator.

/// A comment that is kept in the Verilog, above the statements that follow it.
///
/// A block's first statement names its module: `comment!("module time_domain: what it does")`.
#[macro_export]
macro_rules! comment {
    ($text:literal) => {};
}

/// Feeds a clock to sub-blocks: `clock!(self, clock, ram, dispatcher[i])`.
#[macro_export]
macro_rules! clock {
    ($this:ident, $clock:ident, $($block:ident $([$index:expr])*),+ $(,)?) => {
        $($this.$block$([$index])*.clock.next = $this.$clock.val();)+
    };
}

/// Clocks registers, and has each keep its value unless a later statement gives it another:
/// `dff_setup!(self, clock, count, stage[i])`.
#[macro_export]
macro_rules! dff_setup {
    ($this:ident, $clock:ident, $($register:ident $([$index:expr])*),+ $(,)?) => {
        $(
            $this.$register$([$index])*.clock.next = $this.$clock.val();
            $this.$register$([$index])*.d.next = $this.$register$([$index])*.q.val();
        )+
    };
}
