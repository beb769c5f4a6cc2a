//! Where comments go, and what is left out.

use fastrand::Rng;

use super::lockstep::assert_agrees;
use crate::prelude::*;
use crate::verilog::{Style, emit};

record! {
    struct Pair { low: Bits<4>, high: Bits<4> }
}

#[derive(LogicBlock, Default)]
struct Untidy {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    word: Signal<In, Bits<4>>,
    result: Signal<Out, Bits<4>>,
    chosen: Signal<Out, Bits<4>>,
    shifted: Signal<Local, Bits<4>>,
    count: DFF<Bits<4>>,
    unread: DFF<Bits<4>>,
    first: DFF<Pair>,
    second: DFF<Pair>,
    absent: Vec<Delay<Bit>>,
}

impl Logic for Untidy {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module untidy");
        dff_setup!(self, clock, count, unread, first, second);

        comment!("All of this is dead.");
        self.result.next = self.word.val();
        self.unread.d.next = self.unread.q.val() + 1;

        comment!("Counting.");
        if self.word.val() == 3 {
            self.unread.d.next = 0.into();
        } else {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.shifted.next = self.word.val();
        self.result.next = self.shifted.val() + self.second.q.val().low;
        self.shifted.next = self.shifted.val() << 1;

        comment!("Not there.");
        for i in 0..self.absent.len() {
            clock!(self, clock, absent[i]);
        }

        comment!("A pipeline.");
        self.first.d.next = bits_zero::<Pair>(0);
        self.first.d.next.high = self.word.val();
        self.second.d.next = self.first.q.val();
        self.chosen.next = self.word.val();
        match self.word.val().index() {
            0 => {}
            1 => self.first.d.next.low = self.count.q.val(),
            _ => self.chosen.next = self.count.q.val(),
        }
        if self.reset.val() {
            self.count.d.next = 0.into();
        }
    }
}

#[test]
fn only_live_code_is_printed_and_each_comment_once() {
    let modules = emit(&Untidy::default(), Style::default()).unwrap();
    let expected = "
  // Counting.
  always @(posedge clock) begin
    if (word != 4'd3) count <= count + 4'd1;

    if (reset) count <= 4'd0;
  end
  assign shifted = word;
  assign result = shifted + second[PAIR_LOW +: 4];

  // A pipeline.
  always @(posedge clock) begin
    first <= 8'd0;
    second <= first;
    if (word == 4'd1) first[PAIR_LOW +: 4] <= count;
  end
  always @* begin
    chosen = word;
    if (word != 4'd0 && word != 4'd1) chosen = count;
  end

  // Some bits";
    let text = &modules[0].text;
    assert!(text.contains(expected), "{text}");
    for gone in ["unread", "dead", "Not there"] {
        assert!(!text.contains(gone), "{text}");
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn what_is_printed_runs_like_the_source() {
    let mut rng = Rng::with_seed(3);
    assert_agrees(Untidy::default(), (10, 400), |block, step| {
        block.clock.next = (step % 2 == 1).into();
        if step % 2 == 0 {
            block.reset.next = step < 10;
            block.word.next = rng.u64(0..5).into();
        }
    });
}
