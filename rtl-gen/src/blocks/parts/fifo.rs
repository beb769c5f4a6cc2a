//! A first-word-fall-through queue.

use super::build;
use pusch_hdl::prelude::*;

/// A queue whose head is a register. A word pushed into an empty one is the head three clocks
/// later, and one word can leave at every clock.
///
/// It has no full flag: the writer watches `level`, early enough for its own pipeline. `A` is the
/// width of the pointers, and the RAM must always hold fewer than 2^`A` words.
#[derive(LogicBlock)]
pub(crate) struct Fifo<T: Synth, const A: usize> {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub tail: Signal<In, T>,
    /// With `push`: the word may not leave until a later one is pushed without this.
    pub tentative: Signal<In, Bit>,
    /// With `push`: the word takes the place of all tentative ones.
    pub retract: Signal<In, Bit>,
    /// Takes the head, if there is one.
    pub pop: Signal<In, Bit>,
    pub valid: Signal<Out, Bit>,
    /// What `valid` will be at the next clock.
    pub valid_next: Signal<Out, Bit>,
    pub head: Signal<Out, T>,
    /// The words that were in the RAM one clock ago. Two more may be on their way out.
    pub level: Signal<Out, Bits<A>>,
    /// No word that may leave is inside.
    pub empty: Signal<Out, Bit>,
    width: Parameter,
    address_width: Parameter,
    depth: Parameter,
    style: Parameter,
    written: DFF<Bits<A>>,
    committed: DFF<Bits<A>>,
    read: DFF<Bits<A>>,
    stored: DFF<Bits<A>>,
    fetched: DFF<Bit>,
    shown: DFF<Bit>,
    place: Signal<Local, Bits<A>>,
    waiting: Signal<Local, Bit>,
    show: Signal<Local, Bit>,
    fetch: Signal<Local, Bit>,
    words: Ram<T, A>,
}

impl<T: Synth, const A: usize> Fifo<T, A> {
    /// A queue in `words`, whose depth is a power of two.
    pub fn new(words: Ram<T, A>) -> Self {
        build! {
            width: Parameter::width_of("tail, head"),
            address_width: Parameter::width_of("level"),
            depth: words.depth,
            style: words.style,
            words: words,
            ..clock, rst, push, tail, tentative, retract, pop, valid, valid_next, head, level, empty,
            written, committed, read, stored, fetched, shown, place, waiting, show, fetch
        }
    }
}

impl<T: Synth, const A: usize> Logic for Fifo<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fifo: a queue whose head is a register");
        dff_setup!(
            self, clock, written, committed, read, stored, fetched, shown
        );
        clock!(self, clock, words);

        comment!("Writing. The reader sees only what is committed.");
        self.place.next = self.written.q.val();
        if self.retract.val() {
            self.place.next = self.committed.q.val();
        }
        self.words.write_enable.next = self.push.val();
        self.words.write_address.next = self.place.val();
        self.words.write_data.next = self.tail.val();
        if self.push.val() {
            self.written.d.next = self.place.val() + 1;
            if !self.tentative.val() {
                self.committed.d.next = self.place.val() + 1;
            }
        }

        comment!(
            "Reading. The RAM's two registers fill separately, so no gap stays between words."
        );
        self.waiting.next = self.committed.q.val() != self.read.q.val();
        self.show.next = !self.shown.q.val() | self.pop.val();
        self.fetch.next = !self.fetched.q.val() | self.show.val();
        self.words.read_enable.next = self.fetch.val();
        self.words.output_enable.next = self.show.val();
        self.words.read_address.next = self.read.q.val();
        if self.fetch.val() {
            self.fetched.d.next = self.waiting.val();
            if self.waiting.val() {
                self.read.d.next = self.read.q.val() + 1;
            }
        }
        self.valid_next.next = self.fetched.q.val() | !self.show.val();
        self.shown.d.next = self.valid_next.val();
        self.stored.d.next = self.written.q.val() - self.read.q.val();

        self.valid.next = self.shown.q.val();
        self.head.next = self.words.read_data.val();
        self.level.next = self.stored.q.val();
        self.empty.next = !self.waiting.val() & !self.fetched.q.val() & !self.shown.q.val();

        if self.rst.val() {
            self.written.d.next = 0.into();
            self.committed.d.next = 0.into();
            self.read.d.next = 0.into();
            self.fetched.d.next = false;
            self.shown.d.next = false;
        }
    }
}
