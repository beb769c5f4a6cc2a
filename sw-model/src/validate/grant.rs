//! The ranges of a grant's and an event's fields.

use super::{Checked, range};
use crate::{Cell, Command, Error, EventKind, Grant, Ports};

impl Grant {
    /// Checks that each field is in its range. The resolver refuses a grant that fails this with
    /// [`ErrorCode::InvalidField`](crate::ErrorCode::InvalidField).
    ///
    /// # Errors
    /// The first field that is out of range.
    pub fn validate(&self) -> Checked {
        self.each_field(|field, _, value, least, most| range(field, value, least..=most))
    }

    /// [`Grant::validate`] with no allocation.
    #[inline]
    pub(crate) fn check_ranges(&self) -> Result<(), Error> {
        self.each_field(|_, text, value, least, most| {
            if (least..=most).contains(&value) {
                return Ok(());
            }
            let message = crate::error::Message::new(text, &[value, least, most]);
            Err(Error {
                code: crate::ErrorCode::InvalidField,
                message,
            })
        })
    }

    /// Calls `check` with each bounded field's name, message, value, and least and greatest value.
    #[inline(always)]
    fn each_field<E>(
        &self,
        check: impl Fn(&str, &'static str, i64, i64, i64) -> Result<(), E>,
    ) -> Result<(), E> {
        macro_rules! field {
            ($name:literal, $value:expr, $least:literal..=$most:literal) => {
                check(
                    $name,
                    concat!($name, " is {}; allowed: {} to {}"),
                    $value as i64,
                    $least,
                    $most,
                )?
            };
        }
        field!("sfn", self.sfn, 0..=1023);
        field!("last_symbol", self.last_symbol, 0..=13);
        field!("tdra", self.tdra, 0..=63);
        field!("mcs", self.mcs, 0..=31);
        field!("harq", self.harq, 0..=31);
        field!("layers", self.layers, 1..=4);
        match self.ports {
            Ports::Field(value) => field!("antenna_ports", value, 0..=31),
            Ports::Groups {
                cdm_groups,
                dmrs_length,
            } => {
                field!("cdm_groups", cdm_groups, 1..=3);
                field!("dmrs_length", dmrs_length, 1..=2);
            }
        }
        field!(
            "csi_reports",
            self.csi_reports.checked_ilog2().unwrap_or(0),
            0..=47
        );
        field!("srs_resource_set", self.srs_resource_set, 0..=3);
        field!("minimum_k2_index", self.minimum_k2_index, 0..=1);
        field!(
            "configured_grant_index",
            self.configured_grant_index.unwrap_or(0),
            0..=11
        );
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
            Self::Command(Command::Cancel { symbols, .. }) => {
                range("symbols", symbols.checked_ilog2(), 0..=13)
            }
            Self::Command(Command::EndBundle { harq, symbol, .. }) => {
                range("harq", harq, 0..=31)?;
                range("symbol", symbol, 0..=13)
            }
            Self::Command(Command::TimingAdvance { .. } | Command::Release { .. }) => Ok(()),
            Self::DfiAck {
                harq,
                first_symbol,
                last_symbol,
                ..
            } => {
                range("harq", harq, 0..=31)?;
                range("first_symbol", first_symbol, 0..=13)?;
                range("last_symbol", last_symbol, first_symbol..=13)
            }
        }
    }
}
