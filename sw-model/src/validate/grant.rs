//! The ranges of a grant's and an event's fields.

use super::{Checked, range};
use crate::{Cell, Channel, Command, Error, EventKind, Grant, Ports, UciBits, ranges};

/// Calls `$check` with a field's name, message, value and range.
macro_rules! field {
    ($check:ident, $name:literal, $value:expr, $range:expr) => {
        $check(
            $name,
            concat!($name, " is {}; allowed: {} to {}"),
            $value as i64,
            i64::from(*$range.start()),
            i64::from(*$range.end()),
        )?
    };
}

fn as_fault(field: &str, _: &'static str, value: i64, least: i64, most: i64) -> Checked {
    range(field, value, least..=most)
}

#[inline(always)]
fn as_refusal(_: &str, text: &'static str, value: i64, least: i64, most: i64) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error {
        code: crate::ErrorCode::InvalidField,
        message: crate::error::Message::new(text, &[value, least, most]),
    })
}

impl Grant {
    /// Checks that each field is in its range. The resolver refuses a grant that fails this with
    /// [`ErrorCode::InvalidField`](crate::ErrorCode::InvalidField).
    ///
    /// # Errors
    /// The first field that is out of range.
    pub fn validate(&self) -> Checked {
        self.each_field(as_fault)?;
        self.each_channel_field(as_fault)
    }

    /// [`Grant::validate`] for the fields of a PUSCH, with no allocation.
    #[inline]
    pub(crate) fn check_ranges(&self) -> Result<(), Error> {
        self.each_field(as_refusal)
    }

    /// The same for the fields that only a PUCCH, a PDSCH or a receiver has.
    pub(crate) fn check_channel_ranges(&self) -> Result<(), Error> {
        self.each_channel_field(as_refusal)
    }

    fn each_channel_field<E>(
        &self,
        check: impl Fn(&str, &'static str, i64, i64, i64) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.kind.channel() {
            Channel::Pusch => {
                self.uci.each_field(&check)?;
                field!(check, "dmrs_seq_init", self.dmrs_seq_init, ranges::BIT);
                field!(check, "beta_offset", self.beta_offset, ranges::TWO_BITS);
                field!(check, "preamble", self.preamble, ranges::PREAMBLE);
                field!(check, "msga_port", self.msga_port, ranges::MSGA_PORT);
                for own in self.precoding {
                    field!(check, "tpmi", own.tpmi, ranges::TPMI);
                    field!(
                        check,
                        "srs_resources",
                        own.srs_resources,
                        ranges::SRS_RESOURCES
                    );
                    field!(check, "ptrs_dmrs", own.ptrs_dmrs, ranges::TWO_BITS);
                }
            }
            Channel::Pdsch => {
                let (first, last) = self.linked_pdcch.unwrap_or_default();
                field!(check, "first_symbol", self.first_symbol, ranges::SYMBOL);
                field!(check, "linked_pdcch.first_symbol", first, ranges::SYMBOL);
                field!(check, "linked_pdcch.last_symbol", last, ranges::SYMBOL);
            }
            Channel::Pucch => {
                let pucch = &self.pucch;
                let resource_slots = pucch.resource_slots.unwrap_or(1);
                let second_hop = pucch.second_hop_prb.unwrap_or(0);
                field!(check, "startingSymbolIndex", pucch.start, ranges::SYMBOL);
                field!(check, "nrofSymbols", pucch.length, ranges::LENGTH);
                field!(check, "nrofSlots", pucch.format_slots, 1..=8);
                field!(check, "pucch-RepetitionNrofSlots", resource_slots, 1..=8);
                field!(check, "startingPRB", pucch.prb_start, ranges::PRB);
                field!(check, "secondHopPRB", second_hop, ranges::PRB);
                field!(check, "nrofPRBs", pucch.prb_count, ranges::PUCCH_PRBS);
            }
        }
        Ok(())
    }

    /// Calls `check` with each bounded field.
    #[inline(always)]
    fn each_field<E>(
        &self,
        check: impl Fn(&str, &'static str, i64, i64, i64) -> Result<(), E>,
    ) -> Result<(), E> {
        field!(check, "sfn", self.sfn, ranges::SFN);
        field!(check, "last_symbol", self.last_symbol, ranges::SYMBOL);
        field!(check, "tdra", self.tdra, ranges::TDRA);
        field!(check, "rb_set", self.rb_set, ranges::RB_SET);
        field!(check, "mcs", self.mcs, ranges::MCS);
        field!(check, "harq", self.harq, ranges::HARQ);
        field!(check, "layers", self.layers, ranges::LAYERS);
        match self.ports {
            Ports::Field(value) => field!(check, "antenna_ports", value, ranges::ANTENNA_PORTS),
            Ports::Groups {
                cdm_groups,
                dmrs_length,
            } => {
                field!(check, "cdm_groups", cdm_groups, ranges::CDM_GROUPS);
                field!(check, "dmrs_length", dmrs_length, ranges::DMRS_LENGTH);
            }
        }
        field!(
            check,
            "csi_reports",
            self.csi_reports.checked_ilog2().unwrap_or(0),
            ranges::REPORT_ID
        );
        field!(
            check,
            "srs_resource_set",
            self.srs_resource_set,
            ranges::SRS_RESOURCE_SET
        );
        field!(
            check,
            "minimum_k2_index",
            self.minimum_k2_index,
            ranges::MINIMUM_OFFSET_INDEX
        );
        field!(
            check,
            "configured_grant_index",
            self.configured_grant_index.unwrap_or(0),
            ranges::CONFIGURED_GRANT_INDEX
        );
        Ok(())
    }
}

impl UciBits {
    fn each_field<E>(
        self,
        check: impl Fn(&str, &'static str, i64, i64, i64) -> Result<(), E>,
    ) -> Result<(), E> {
        field!(check, "ack_bits", self.ack, ranges::UCI_BITS);
        field!(check, "csi1_bits", self.csi1, ranges::UCI_BITS);
        field!(check, "csi2_bits", self.csi2, ranges::UCI_BITS);
        Ok(())
    }
}

impl EventKind {
    /// Checks that each field is in its range.
    ///
    /// # Errors
    /// The first field that is out of range.
    pub fn validate(&self, cell: &Cell) -> Checked {
        match *self {
            Self::Configure(ref ue) => ue.validate(cell),
            Self::Command(Command::Cancel { symbols, .. }) => range(
                "symbols",
                symbols.checked_ilog2().map(|last| last as u8),
                ranges::SYMBOL,
            ),
            Self::Command(Command::EndBundle { harq, symbol, .. }) => {
                range("harq", harq, ranges::HARQ)?;
                range("symbol", symbol, ranges::SYMBOL)
            }
            Self::Command(Command::TimingAdvance { .. } | Command::Release { .. }) => Ok(()),
            Self::ChannelOccupancy {
                first_symbol,
                symbols,
            } => {
                range("symbol", first_symbol, ranges::SYMBOL)?;
                range("length", symbols, ranges::OCCUPANCY_SYMBOLS)
            }
            Self::Uci { symbol, bits, .. } => {
                range("symbol", symbol, ranges::SYMBOL)?;
                bits.each_field(as_fault)
            }
            Self::DfiAck {
                harq,
                first_symbol,
                last_symbol,
                ..
            } => {
                range("harq", harq, ranges::HARQ)?;
                range("first_symbol", first_symbol, ranges::SYMBOL)?;
                range(
                    "last_symbol",
                    last_symbol,
                    first_symbol..=*ranges::SYMBOL.end(),
                )
            }
        }
    }
}
