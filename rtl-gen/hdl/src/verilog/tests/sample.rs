//! A design that uses every kind of statement and every primitive.

use fastrand::Rng;

use super::lockstep::assert_agrees;
use crate::prelude::*;
use crate::verilog::{Style, emit};

codes! {
    enum Step: 3 { Idle = 0, Load = 5, Run = 2 }
}

record! {
    struct Tag { step: Step, odd: Bit }
    struct Item { value: Bits<8>, tag: Tag, wide: Bits<36> }
}

#[derive(LogicBlock)]
struct Hold<T: Synth> {
    width: Parameter,
    clock: Signal<In, Clock>,
    enable: Signal<In, Bit>,
    data: Signal<In, T>,
    held: Signal<Out, T>,
    value: DFF<T>,
}

impl<T: Synth> Default for Hold<T> {
    fn default() -> Self {
        Self {
            width: Parameter::width_of("data"),
            clock: Signal::default(),
            enable: Signal::default(),
            data: Signal::default(),
            held: Signal::default(),
            value: DFF::default(),
        }
    }
}

impl<T: Synth> Logic for Hold<T> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module hold: a register with an \"enable\"");
        dff_setup!(self, clock, value);
        if self.enable.val() {
            self.value.d.next = self.data.val();
        }
        self.held.next = self.value.q.val();
    }
}

#[derive(LogicBlock)]
struct Sample {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    word: Signal<In, Bits<32>>,
    item: Signal<Out, Item>,
    fixed: Signal<Out, Tag>,
    mixed: Signal<Out, Bits<16>>,
    stored: Signal<Out, Item>,
    looked_up: Signal<Out, Bits<8>>,
    optional: Signal<Out, Bits<4>>,
    octet: Signal<Local, Bits<8>>,
    sum: Signal<Local, Bits<8>>,
    has_extra: Constant<Bit>,
    limit: Constant<Bits<8>>,
    step: DFF<Step>,
    partial: DFF<Bits<8>>,
    stage: [DFF<Item>; 3],
    ram: Ram<Item, 5>,
    rom: Rom<Bits<8>, 3>,
    squares: Table<Bits<8>, 4>,
    delay: Delay<Bits<8>>,
    flag: Hold<Bit>,
    extra: Vec<Hold<Bits<4>>>,
}

impl Sample {
    fn new(has_extra: bool) -> Self {
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            word: Signal::default(),
            item: Signal::default(),
            fixed: Signal::default(),
            mixed: Signal::default(),
            stored: Signal::default(),
            looked_up: Signal::default(),
            optional: Signal::default(),
            octet: Signal::default(),
            sum: Signal::default(),
            has_extra: Constant::new(has_extra),
            limit: Constant::new(100.into()),
            step: DFF::default(),
            partial: DFF::default(),
            stage: Default::default(),
            ram: Ram::new(11),
            rom: Rom::new("thirds", |address| (address * 3).to_bits()),
            squares: Table::new("squares", |index| (index * index % 7).to_bits()),
            delay: Delay::new(3),
            flag: Hold::default(),
            extra: has_extra.then(Hold::default).into_iter().collect(),
        }
    }
}

impl Logic for Sample {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module sample: a little of everything");
        dff_setup!(self, clock, step, partial);
        clock!(self, clock, ram, rom, delay, flag);
        self.octet.next = self.word.val().get_bits::<8>(0);

        comment!("A state machine.");
        match self.step.q.val() {
            Step::Idle => self.step.d.next = Step::Load,
            Step::Run => {}
            Step::Load => {
                if self.octet.val() > self.limit.val() {
                    comment!("Only a large byte starts a run.");
                    self.step.d.next = Step::Run;
                } else if self
                    .octet
                    .val()
                    .get_bit(self.word.val().get_bits::<3>(8).index())
                {
                    self.step.d.next = Step::Idle;
                }
            }
        }

        comment!("A register reads a sum that is not finished.");
        self.sum.next = self.octet.val() + 1;
        self.partial.d.next = self.sum.val();
        match self.word.val().get_bits::<2>(12).index() {
            0 => self.sum.next = self.sum.val() + self.partial.q.val(),
            0b10 => self.sum.next = self.sum.val().replace_bit(3, self.reset.val()),
            _ => {}
        }

        comment!("A pipeline of records.");
        for i in 0..3 {
            dff_setup!(self, clock, stage[i]);
        }
        self.stage[0].d.next = bits_zero::<Item>(0);
        self.stage[0].d.next.value = self.sum.val();
        self.stage[0].d.next.tag.step = self.step.q.val();
        self.stage[0].d.next.wide =
            bits_mul::<36, 32>(self.word.val()) * self.octet.val().get_bits::<4>(2);
        for i in 0..2 {
            self.stage[i + 1].d.next = self.stage[i].q.val();
            (self.stage[i + 1].d.next).tag.odd = (self.stage[i].q.val()).value.get_bit(i);
        }
        self.item.next = self.stage[2].q.val();
        self.mixed.next = bits_pack::<16>(self.item.val().tag)
            | (bits_from::<16>(self.item.val().tag.step == Step::Run) << 8)
            | (bits_from::<16>(self.flag.held.val()) << 9);
        self.fixed.next = bits_unpack::<Tag>(bits::<32>(8));
        self.fixed.next.step = Step::Load;

        comment!("Memories.");
        self.ram.write_enable.next = self.word.val().get_bit(14) && !self.reset.val();
        self.ram.write_address.next = self.word.val().get_bits::<5>(15);
        self.ram.write_data.next = self.item.val();
        self.ram.read_enable.next = self.word.val().get_bit(20) || self.reset.val();
        self.ram.output_enable.next = self.word.val().get_bit(26) || self.reset.val();
        self.ram.read_address.next = self.word.val().get_bits::<5>(21);
        self.stored.next = self.ram.read_data.val();
        self.rom.read_enable.next = self.word.val().get_bit(20) || self.reset.val();
        self.rom.read_address.next = self.octet.val().get_bits::<3>(1);
        self.squares.index.next = self.rom.read_data.val().get_bits::<4>(0);
        self.delay.d.next = self.squares.value.val() + self.rom.read_data.val();
        self.looked_up.next = self.delay.q.val();
        self.flag.enable.next = self.reset.val() || self.word.val().get_bit(27);
        self.flag.data.next = self.word.val().xor();

        comment!("A generator option.");
        for i in 0..self.extra.len() {
            clock!(self, clock, extra[i]);
            self.extra[i].enable.next = true;
            self.extra[i].data.next = self.octet.val().get_bits::<4>(4);
        }
        if !self.has_extra.val() {
            self.optional.next = 9.into();
        } else {
            self.optional.next = self.extra[0].held.val();
        }

        comment!("Reset.");
        if self.reset.val() {
            self.step.d.next = Step::Idle;
        }
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn the_sample_runs_alike_with_and_without_its_option() {
    for has_extra in [false, true] {
        let mut rng = Rng::with_seed(2);
        assert_agrees(Sample::new(has_extra), (20, 2000), |sample, step| {
            sample.clock.next = (step % 2 == 1).into();
            if step % 2 == 0 {
                sample.reset.next = step < 20 || rng.u8(0..10) == 0;
                sample.word.next = rng.u32(..).to_bits();
            }
        });
    }
}

#[test]
fn the_sample_reads_like_its_source() {
    let (prefix, notice) = ("own_", "Ours.");
    let modules = emit(&Sample::new(true), Style { prefix, notice }).unwrap();
    let names = modules.iter().map(|module| &module.name[prefix.len()..]);
    assert!(names.eq(["ram", "thirds", "squares", "delay", "hold", "sample"]));
    let heading = "// own_hold: a register with an \"enable\"\n//\n// Ours.\n";
    assert!(modules[4].text.starts_with(heading));
    assert!(modules[4].text.contains("  reg  [WIDTH-1:0] value;"));
    let text = &modules[5].text;
    for expected in [
        "  // A state machine.\n  always @(posedge clock) begin\n    if (step == STEP_IDLE) begin",
        "own_hold #(.WIDTH(4)) u_extra (",
        "// Only a large byte starts a run.\n        step <= STEP_RUN;",
        "    // Reset.\n    if (reset) step <= STEP_IDLE;",
        "localparam [2:0] STEP_LOAD = 3'd5;",
        "stage_0[ITEM_TAG + TAG_STEP +: 3] <= step;",
        "assign optional = extra_held;",
        "  reg   [2:0] step;",
    ] {
        assert!(text.contains(expected), "no `{expected}` in:\n{text}");
    }
}
