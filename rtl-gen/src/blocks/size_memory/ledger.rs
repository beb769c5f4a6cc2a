//! A memory of sizes that each PUSCH both reads and writes, one PUSCH a clock.

use crate::blocks::items::SizeOrigin;
use crate::blocks::parts::build;
use pusch_hdl::prelude::*;

record! {
    /// What is remembered of a transport block.
    pub(super) struct Remembered {
        /// The first row of the size table that has its size.
        size: Bits<10>,
        /// It has base graph 1, if its size allows that.
        graph_1: Bit,
        origin: SizeOrigin,
    }

    /// What a PUSCH leaves at the address that it read.
    pub(super) struct Posting {
        writes: Bit,
        address: Bits<14>,
        entry: Remembered,
    }
}

/// The clocks are those of the size memory.
///
/// A PUSCH reads in clock 2, and writes in clock 6, when its base graph is known. So the RAM lacks
/// the entries of the four PUSCHs before it, and those are taken from registers.
#[derive(LogicBlock)]
pub(super) struct SizeLedger {
    pub clock: Signal<In, Clock>,
    /// In clock 2.
    pub address: Signal<In, Bits<14>>,
    /// In clock 2, with any base graph.
    pub posting: Signal<In, Posting>,
    /// The base graph of the posting, in clock 6.
    pub graph_1: Signal<In, Bit>,
    /// The entry at the address before the PUSCH, in clock 5.
    pub earlier: Signal<Out, Remembered>,
    depth: Parameter,
    s2: DFF<Posting>,
    s3: DFF<Posting>,
    s4: DFF<Posting>,
    s5: DFF<Posting>,
    s6: DFF<Posting>,
    entry7: DFF<Remembered>,
    /// Bit `i` is set if the PUSCH that is `i` + 1 clocks ahead writes to the same address.
    overtaken3: DFF<Bits<4>>,
    follows4: DFF<Bit>,
    earlier4: DFF<Remembered>,
    settled: Signal<Local, Remembered>,
    words: Ram<Remembered, 14>,
}

impl SizeLedger {
    pub fn new(depth: usize) -> Self {
        let words = Ram::new(depth);
        build! {
            depth: words.depth,
            words: words,
            ..clock, address, posting, graph_1, earlier, s2, s3, s4, s5, s6, entry7, overtaken3,
            follows4, earlier4, settled
        }
    }
}

impl Logic for SizeLedger {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module size_ledger: a memory of sizes that each PUSCH both reads and writes");
        dff_setup!(self, clock, s2, s3, s4, s5, s6, entry7);
        dff_setup!(self, clock, overtaken3, follows4, earlier4);
        clock!(self, clock, words);

        comment!("The posting waits for its base graph, and is written in clock 6.");
        self.s2.d.next = self.posting.val();
        self.s3.d.next = self.s2.q.val();
        self.s4.d.next = self.s3.q.val();
        self.s5.d.next = self.s4.q.val();
        self.settled.next = self.s5.q.val().entry;
        self.settled.next.graph_1 = self.graph_1.val();
        self.s6.d.next = self.s5.q.val();
        self.s6.d.next.entry = self.settled.val();
        self.entry7.d.next = self.s6.q.val().entry;
        self.words.write_enable.next = self.s5.q.val().writes;
        self.words.write_address.next = self.s5.q.val().address;
        self.words.write_data.next = self.settled.val();

        comment!("Clocks 2 and 3: read, and find the writes that the read has overtaken.");
        self.words.read_enable.next = true;
        self.words.output_enable.next = true;
        self.words.read_address.next = self.address.val();
        self.overtaken3.d.next = bits_from::<4>(
            self.s3.q.val().writes & (self.s3.q.val().address == self.s2.q.val().address),
        ) | (bits_from::<4>(
            self.s4.q.val().writes & (self.s4.q.val().address == self.s2.q.val().address),
        ) << 1)
            | (bits_from::<4>(
                self.s5.q.val().writes & (self.s5.q.val().address == self.s2.q.val().address),
            ) << 2)
            | (bits_from::<4>(
                self.s6.q.val().writes & (self.s6.q.val().address == self.s2.q.val().address),
            ) << 3);

        comment!("Clock 4: the latest of them wins.");
        self.follows4.d.next = self.overtaken3.q.val().get_bit(0);
        if !self.overtaken3.q.val().any() {
            self.earlier4.d.next = self.words.read_data.val();
        } else if self.overtaken3.q.val().get_bit(0) {
            self.earlier4.d.next = self.s4.q.val().entry;
        } else if self.overtaken3.q.val().get_bit(1) {
            self.earlier4.d.next = self.settled.val();
        } else if self.overtaken3.q.val().get_bit(2) {
            self.earlier4.d.next = self.s6.q.val().entry;
        } else {
            self.earlier4.d.next = self.entry7.q.val();
        }

        comment!("Clock 5: the PUSCH just ahead has only now got its base graph.");
        self.earlier.next = self.earlier4.q.val();
        if self.follows4.q.val() {
            self.earlier.next.graph_1 = self.graph_1.val();
        }
    }
}
