use super::Bench;
use super::prelude::*;

codes! {
    /// A colour.
    enum Colour: 3 {
        /// No colour.
        Black = 0,
        Red = 5,
        Other = 7,
    }
}

record! {
    struct Inner { flag: Bit, colour: Colour }

    /// Two lines
    /// of text.
    struct Outer {
        /// The low bits.
        low: Bits<30>,
        inner: Inner,
        reserved: Bits<2>,
        wide: Bits<70>,
    }
}

const INNER: Inner = Inner {
    flag: true,
    colour: Colour::Red,
};

fn outer() -> Outer {
    Outer {
        low: 3.into(),
        inner: INNER,
        reserved: 0.into(),
        wide: ((1_u128 << 69) | 1).to_bits(),
    }
}

#[test]
fn a_record_packs_from_bit_0_across_words() {
    // low = 3 at bit 0; flag at 30; Red = 0b101 at 31 to 33; wide's bits at 36 and 105.
    let words = [0xc000_0003, 0x12, 0, 0x200];
    assert_eq!(outer().to_words(), words);
    assert_eq!(Outer::from_words(&words), outer());
    assert_eq!(Outer::from_words(&[]), Outer::default());
}

#[test]
fn a_record_describes_itself() {
    assert_eq!((Outer::NAME, Outer::DOC), ("Outer", "Two lines of text."));
    assert_eq!(Outer::FIELDS[0].doc, "The low bits.");
    assert!(Outer::FIELDS[2].is_reserved());
    let values = outer().values();
    assert_eq!(values[2], ("inner.colour".to_owned(), 5));
    assert_eq!(values[4], ("wide".to_owned(), (1 << 69) | 1));
}

#[test]
fn an_unlisted_code_is_the_last() {
    assert_eq!(Colour::from_code(5), Colour::Red);
    assert_eq!(Colour::from_code(2), Colour::Other);
    assert_eq!(Colour::default(), Colour::Black);
}

#[test]
fn casts_keep_the_low_bits() {
    assert_eq!(bits_pack::<40>(INNER), 0b1011);
    assert_eq!(bits_unpack::<Inner>(0xffff_fffb.into()), INNER);
    assert_eq!(
        bits_mul::<40, 20>(0xf_ffff.into()) * bits::<20>(0x1_0000),
        0xf_ffff_0000
    );
}

#[derive(LogicBlock, Default)]
struct Chain {
    clock: Signal<In, Clock>,
    data: Signal<In, Outer>,
    stage: [DFF<Outer>; 2],
    delay: Vec<Delay<Colour>>,
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module chain: two registers and an optional delay");
        for i in 0..2 {
            dff_setup!(self, clock, stage[i]);
            (self.stage[i].d.next).low = (self.stage[i].q.val()).low + 1;
        }
        self.stage[0].d.next.inner.colour = self.data.val().inner.colour;
        self.stage[1].d.next.inner = self.stage[0].q.val().inner;
        for i in 0..self.delay.len() {
            clock!(self, clock, delay[i]);
            self.delay[i].d.next = self.stage[1].q.val().inner.colour;
        }
    }
}

#[test]
fn a_delay_adds_its_clocks() {
    let chain = Chain {
        delay: vec![Delay::new(3)],
        ..Chain::default()
    };
    let mut chain = Bench::new(chain, |chain| &mut chain.clock);
    chain.data.next = outer();
    let is_red = |chain: &Chain| chain.delay[0].q.val() == Colour::Red;
    assert_eq!(chain.run_until(5, is_red), 5);
}

#[test]
#[should_panic(expected = "still waiting after 2 clocks")]
fn a_bench_does_not_wait_for_ever() {
    let mut delay = Bench::new(Delay::<Bit>::new(3), |delay| &mut delay.clock);
    delay.d.next = true;
    delay.run_until(2, |delay| delay.q.val());
}
