//! What each resource element of an occasion carries [212 6.2.7; 211 6.3.1.6, 6.4.1].

use super::elements::{after_first_dmrs, cdm_subcarriers};
use super::seeds::cdm_group;
use super::{Receiver, UciParts};
use crate::numerology::each_bit;
use crate::{Block, Error, Occasion};

/// The subcarriers of the widest allocation.
const MOST_SUBCARRIERS: usize = 12 * 275;

/// What a resource element carries, on all layers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Element {
    /// Nothing: it is in another UE's CDM group, or beside DM-RS with no transport block.
    #[default]
    Empty,
    /// DM-RS.
    Dmrs,
    /// PT-RS.
    Ptrs,
    /// The transport block.
    Ulsch,
    /// HARQ-ACK, with any CG-UCI. Up to 2 bits overwrite what was mapped there before.
    Ack,
    /// CG-UCI alone.
    CgUci,
    /// CSI part 1.
    Csi1,
    /// CSI part 2.
    Csi2,
}

impl Element {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Empty,
        Self::Dmrs,
        Self::Ptrs,
        Self::Ulsch,
        Self::Ack,
        Self::CgUci,
        Self::Csi1,
        Self::Csi2,
    ];

    /// The name in results.
    pub fn name(self) -> &'static str {
        [
            "empty", "dmrs", "ptrs", "ulsch", "ack", "cg_uci", "csi1", "csi2",
        ][self as usize]
    }
}

/// A resource element while the parts are mapped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Cell {
    carries: Element,
    is_reserved: bool,
    /// Whether HARQ-ACK has overwritten what it carries.
    is_punctured: bool,
}

/// The resource elements of an occasion.
///
/// A symbol's elements count from the lowest subcarrier of its hop, over the allocated PRBs alone.
/// With transform precoding, those of a symbol with no DM-RS are the samples before the DFT. The
/// grid is a plain array of 139 kB.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    cells: [[Cell; MOST_SUBCARRIERS]; 14],
    symbols: u16,
    subcarriers: usize,
}

impl Grid {
    /// The grid of an occasion with these parameters.
    ///
    /// # Errors
    /// `invalid_uci` if a hop's share of a part runs past the occasion's last symbol.
    pub fn new(block: &Block, occasion: &Occasion, receiver: &Receiver) -> Result<Self, Error> {
        let mut grid = Self {
            cells: [[Cell::default(); MOST_SUBCARRIERS]; 14],
            symbols: receiver.place.symbols() & 0x3fff,
            subcarriers: MOST_SUBCARRIERS.min(12 * usize::from(occasion.prb_count)),
        };
        grid.map_reference_signals(block, occasion, receiver);
        grid.map_uci(block, occasion, receiver)?;
        if receiver.ulsch.is_none() {
            let cells = grid.cells.iter_mut().flatten();
            for cell in cells.filter(|cell| cell.carries == Element::Ulsch) {
                cell.carries = Element::Empty;
            }
        }
        Ok(grid)
    }

    /// The occasion's symbols, as a mask.
    pub fn symbols(&self) -> u16 {
        self.symbols
    }

    /// The elements of a symbol of the slot. There are none outside the occasion.
    pub fn symbol(&self, symbol: u8) -> impl ExactSizeIterator<Item = Element> + '_ {
        self.row(symbol).iter().map(|cell| match cell.is_punctured {
            true => Element::Ack,
            false => cell.carries,
        })
    }

    /// The same before up to 2 bits of HARQ-ACK overwrite any, which is how the coded bits of the
    /// UL-SCH and of CSI part 2 are laid out.
    pub fn symbol_unpunctured(&self, symbol: u8) -> impl ExactSizeIterator<Item = Element> + '_ {
        self.row(symbol).iter().map(|cell| cell.carries)
    }

    /// The number of elements that carry one thing.
    pub fn count(&self, element: Element) -> u32 {
        let all = each_bit(self.symbols).flat_map(|symbol| self.symbol(symbol));
        all.filter(|&own| own == element).count() as u32
    }

    fn row(&self, symbol: u8) -> &[Cell] {
        match self.cells.get(usize::from(symbol)) {
            Some(row) if self.symbols >> symbol & 1 == 1 => &row[..self.subcarriers],
            _ => &[],
        }
    }

    /// Maps DM-RS and PT-RS, and leaves the rest to the UL-SCH.
    fn map_reference_signals(&mut self, block: &Block, occasion: &Occasion, receiver: &Receiver) {
        let of_group = |mask, group| mask | cdm_subcarriers(block.dmrs_type, group);
        let groups = each_bit(receiver.dmrs.ports).map(|port| cdm_group(block.dmrs_type, port));
        let (own, without_data) = (
            groups.fold(0, of_group),
            (0..block.cdm_groups).fold(0, of_group),
        );
        for symbol in each_bit(self.symbols) {
            let row = &mut self.cells[usize::from(symbol)][..self.subcarriers];
            let has_dmrs = occasion.dmrs >> symbol & 1 == 1;
            for (cell, k) in row.iter_mut().zip((0..12).cycle()) {
                cell.carries = match has_dmrs {
                    true if own >> k & 1 == 1 => Element::Dmrs,
                    true if without_data >> k & 1 == 1 => Element::Empty,
                    _ => Element::Ulsch,
                };
            }
            let ptrs = receiver.ptrs.filter(|ptrs| ptrs.symbols >> symbol & 1 == 1);
            for k in ptrs.iter().flat_map(|it| it.positions(occasion.prb_count)) {
                if let Some(cell) = row.get_mut(usize::from(k)) {
                    cell.carries = Element::Ptrs;
                }
            }
        }
    }

    /// Steps 1, 2, 2A, 3 and 5.
    fn map_uci(
        &mut self,
        block: &Block,
        occasion: &Occasion,
        receiver: &Receiver,
    ) -> Result<(), Error> {
        let (place, uci) = (&receiver.place, &receiver.uci);
        let hops = [place.first_hop, place.second_hop.unwrap_or_default()].map(|hop| hop.symbols);
        let open = self.symbols & !occasion.dmrs;
        // Nothing stops a part at the end of its hop.
        let onward = hops.map(|hop| (u32::MAX << hop.trailing_zeros()) as u16);
        let for_ack = onward.map(|symbols| open & after_first_dmrs(symbols, occasion.dmrs));
        let for_csi = onward.map(|symbols| open & symbols);
        let shares = Shares::new(self, block, occasion, receiver);

        let is_free = |cell: &Cell| cell.carries == Element::Ulsch;
        let put = |element| move |cell: &mut Cell| cell.carries = element;
        let mut fits = true;
        if uci.ack_punctures() {
            // What does not fit of the reserve matters only if HARQ-ACK needs it.
            self.spread(for_ack, shares.reserved, is_free, |it| {
                it.is_reserved = true
            });
        } else {
            fits &= self.spread(for_ack, shares.ack, is_free, put(Element::Ack));
            fits &= self.spread(for_ack, shares.cg_uci, is_free, put(Element::CgUci));
        }
        let is_unreserved = |cell: &Cell| is_free(cell) && !cell.is_reserved;
        fits &= self.spread(for_csi, shares.csi1, is_unreserved, put(Element::Csi1));
        fits &= self.spread(for_csi, shares.csi2, is_free, put(Element::Csi2));
        if uci.ack_punctures() {
            let is_open = |cell: &Cell| cell.is_reserved && !cell.is_punctured;
            fits &= self.spread(for_ack, shares.ack, is_open, |it| it.is_punctured = true);
        }
        require!(
            fits,
            InvalidUci,
            "the UCI's share of a hop runs past the last symbol, so TS 38.212 6.2.7 cannot map it"
        );
        Ok(())
    }

    /// Marks each hop's count of the elements that are `open`, symbol by symbol, and evenly spaced
    /// in the symbol where they run out. Tells whether they all found room.
    fn spread(
        &mut self,
        symbols: [u16; 2],
        counts: [u32; 2],
        is_open: impl Fn(&Cell) -> bool,
        mark: impl Fn(&mut Cell),
    ) -> bool {
        let mut fits = true;
        for (symbols, count) in symbols.into_iter().zip(counts) {
            let mut left = count as usize;
            for symbol in each_bit(symbols) {
                if left == 0 {
                    break;
                }
                let row = &mut self.cells[usize::from(symbol)][..self.subcarriers];
                let open = row.iter().filter(|cell| is_open(cell)).count();
                let (distance, taken) = ((open / left).max(1), left.min(open));
                let cells = row.iter_mut().filter(|cell| is_open(cell));
                cells.step_by(distance).take(taken).for_each(&mark);
                left -= taken;
            }
            fits &= left == 0;
        }
        fits
    }

    /// The elements of these symbols that no reference signal takes.
    fn room(&self, symbols: u16) -> u32 {
        let cells = each_bit(symbols).flat_map(|symbol| self.row(symbol));
        cells.filter(|cell| cell.carries == Element::Ulsch).count() as u32
    }
}

/// The resource elements of each part in the first hop and in the second.
struct Shares {
    reserved: [u32; 2],
    ack: [u32; 2],
    cg_uci: [u32; 2],
    csi1: [u32; 2],
    csi2: [u32; 2],
}

impl Shares {
    /// With a transport block the first hop gets the smaller half of each part. With none, it gets
    /// no more than it can hold, and CSI part 2 fills it.
    fn new(grid: &Grid, block: &Block, occasion: &Occasion, receiver: &Receiver) -> Self {
        let UciParts {
            ack,
            g_ack_reserved,
            csi1,
            csi2,
            cg_uci,
            ..
        } = receiver.uci;
        let width = u32::from(block.qm * block.layers).max(1);
        let [reserved, ack, cg_uci, csi1, csi2] =
            [g_ack_reserved, ack.g, cg_uci.g, csi1.g, csi2.g].map(|g| g / width);
        let hops = 1 + u32::from(receiver.place.second_hop.is_some());
        let split = |all: u32, first: u32| [first.min(all), all.saturating_sub(first)];
        let half = |all: u32| split(all, all / hops);
        let mut shares = Self {
            reserved: half(reserved),
            ack: half(ack),
            cg_uci: half(cg_uci),
            csi1: half(csi1),
            csi2: half(csi2),
        };
        if hops == 1 || receiver.ulsch.is_some() {
            return shares;
        }
        let (hop, dmrs) = (receiver.place.first_hop.symbols, occasion.dmrs);
        let room = grid.room(hop & !dmrs);
        let after_dmrs = grid.room(after_first_dmrs(hop, dmrs) & !dmrs);
        shares.ack = split(ack, (ack / 2).min(after_dmrs));
        let (kept_from_csi1, kept_from_csi2) = match receiver.uci.ack_punctures() {
            true => (shares.reserved[0], 0),
            false => (shares.ack[0], shares.ack[0]),
        };
        if csi2 == 0 {
            shares.csi1 = split(csi1, room - shares.ack[0]);
        } else {
            shares.csi1 = split(csi1, (csi1 / 2).min(room.saturating_sub(kept_from_csi1)));
            shares.csi2 = split(csi2, room - kept_from_csi2 - shares.csi1[0]);
        }
        shares
    }
}
