//! The memories of the transport blocks in flight.

use crate::Parameters;
use crate::blocks::items::{Shared, SizeKey, SlotNumber};
use crate::blocks::parts::build;
use crate::layout::*;
use pusch_hdl::prelude::*;

/// A read of a RAM: one clock for its array, and one for its output register.
pub(super) const READ_CLOCKS: usize = 2;

record! {
    /// What all occasions of a transport block share. It is written once.
    pub(super) struct BlockFields {
        shared: Shared,
        harq: Harq,
        has_size: Bit,
        size: SizeKey,
    }

    /// How far a transport block has come.
    pub(super) struct Progress {
        in_use: Bit,
        ue: Bits<9>,
        /// The slot of its next occasion.
        due: SlotNumber,
        /// Where that occasion is: a page, and in the low two bits a place in it.
        place: Bits<14>,
        /// One of its occasions has had its slot.
        begun: Bit,
        /// Occasions from `end_symbol` of the slot on are ended.
        ending: Bit,
        end_symbol: Bits<4>,
        bundling: Bit,
        window_restart: Bit,
        /// The number of the window that was opened last.
        window: Bits<10>,
        /// A run-time event has come since the last occasion was sent.
        disturbed: Bit,
        /// The rest of the nominal window is not bundled.
        unbundled: Bit,
        /// A nominal window has begun, and nothing has been sent in it.
        nominal_pending: Bit,
    }

    /// An occasion to send. It names the slot of the next, so that one read serves a tick.
    pub(super) struct StoredOccasion {
        transmission: Transmission,
        second_hop: Bit,
        opens_window: Bit,
        opens_nominal_window: Bit,
        closes_window: Bit,
        last: Bit,
        /// The slot, and the low five bits of the SFN: the next is at most 160 ms away.
        next_slot: Bits<12>,
    }

    /// One clock's writes by the filer.
    pub(super) struct Writes {
        /// Write `block_fields` and `progress` of `entry`.
        opens: Bit,
        entry: Bits<10>,
        block_fields: BlockFields,
        progress: Progress,
        /// Write `stored` at `place`.
        files: Bit,
        place: Bits<14>,
        stored: StoredOccasion,
        /// Make `next_page` follow `page`.
        links: Bit,
        page: Bits<12>,
        next_page: Bits<12>,
    }

    /// A write of one entry's progress.
    pub(super) struct Update {
        writes: Bit,
        entry: Bits<10>,
        progress: Progress,
    }
}

/// Each transport block has an entry, and its occasions lie in a chain of pages of four. Reads take
/// two clocks. The filer and the sweeper never write at the same time.
#[derive(LogicBlock)]
pub(super) struct Store {
    pub clock: Signal<In, Clock>,
    pub writes: Signal<In, Writes>,
    pub change: Signal<In, Update>,
    pub progress_entry: Signal<In, Bits<10>>,
    pub progress: Signal<Out, Progress>,
    pub block_entry: Signal<In, Bits<10>>,
    pub block_fields: Signal<Out, BlockFields>,
    pub place: Signal<In, Bits<14>>,
    pub stored: Signal<Out, StoredOccasion>,
    /// The page that follows that of `place`.
    pub next_page: Signal<Out, Bits<12>>,
    /// The bits that a page number needs.
    page_mask: Constant<Bits<12>>,
    /// The bits that a context's number needs.
    ue_mask: Constant<Bits<9>>,
    written: Signal<Local, Progress>,
    progress_ram: Ram<Progress, 10>,
    block_ram: Ram<BlockFields, 10>,
    /// The even and the odd places. One RAM of this depth would be cut in two by synthesis, with the
    /// multiplexer before its output register, where there is no time for it.
    occasion_rams: [Ram<StoredOccasion, 14>; 2],
    reads_odd: Delay<Bit>,
    link_ram: Ram<Bits<12>, 12>,
}

impl Store {
    pub fn new(parameters: &Parameters) -> Self {
        let pages = parameters.occasions / 4;
        build! {
            page_mask: Constant::new((pages - 1).to_bits()),
            ue_mask: Constant::new((parameters.contexts().next_power_of_two() - 1).to_bits()),
            progress_ram: Ram::new(parameters.grants),
            block_ram: Ram::new(parameters.grants),
            occasion_rams: std::array::from_fn(|_| Ram::new(parameters.occasions / 2)),
            reads_odd: Delay::new(READ_CLOCKS),
            link_ram: Ram::new(pages),
            ..clock, writes, change, progress_entry, progress, block_entry, block_fields, place, stored,
            next_page, written
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module store: the memories of the transport blocks in flight");
        clock!(self, clock, progress_ram, block_ram, reads_odd, link_ram);

        self.written.next = self.change.val().progress;
        self.progress_ram.write_address.next = self.change.val().entry;
        if self.writes.val().opens {
            self.written.next = self.writes.val().progress;
            self.progress_ram.write_address.next = self.writes.val().entry;
        }
        comment!("Masking the bits that are always zero lets synthesis narrow the memories.");
        self.progress_ram.write_enable.next = self.writes.val().opens | self.change.val().writes;
        self.progress_ram.write_data.next = self.written.val();
        self.progress_ram.write_data.next.ue = self.written.val().ue & self.ue_mask.val();
        self.progress_ram.write_data.next.place =
            self.written.val().place & ((self.page_mask.val().get_bits::<14>(0) << 2) | 3);
        self.progress_ram.read_enable.next = true;
        self.progress_ram.output_enable.next = true;
        self.progress_ram.read_address.next = self.progress_entry.val();
        self.progress.next = self.progress_ram.read_data.val();

        self.block_ram.write_enable.next = self.writes.val().opens;
        self.block_ram.write_address.next = self.writes.val().entry;
        self.block_ram.write_data.next = self.writes.val().block_fields;
        self.block_ram.read_enable.next = true;
        self.block_ram.output_enable.next = true;
        self.block_ram.read_address.next = self.block_entry.val();
        self.block_fields.next = self.block_ram.read_data.val();

        for i in 0..2 {
            clock!(self, clock, occasion_rams[i]);
            self.occasion_rams[i].write_enable.next = self.writes.val().files
                & (self.writes.val().place.get_bits::<1>(0) == i.to_bits::<1>());
            self.occasion_rams[i].write_address.next = self.writes.val().place >> 1;
            self.occasion_rams[i].write_data.next = self.writes.val().stored;
            self.occasion_rams[i].read_enable.next = true;
            self.occasion_rams[i].output_enable.next = true;
            self.occasion_rams[i].read_address.next = self.place.val() >> 1;
        }
        self.reads_odd.d.next = self.place.val().get_bit(0);
        self.stored.next = self.occasion_rams[0].read_data.val();
        if self.reads_odd.q.val() {
            self.stored.next = self.occasion_rams[1].read_data.val();
        }

        self.link_ram.write_enable.next = self.writes.val().links;
        self.link_ram.write_address.next = self.writes.val().page;
        self.link_ram.write_data.next = self.writes.val().next_page & self.page_mask.val();
        self.link_ram.read_enable.next = true;
        self.link_ram.output_enable.next = true;
        self.link_ram.read_address.next = self.place.val().get_bits::<12>(2);
        self.next_page.next = self.link_ram.read_data.val();
    }
}
