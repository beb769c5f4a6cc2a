//! Where the core, being finite, answers otherwise than the model.

use std::collections::HashSet;

use crate::Parameters;
use crate::host::{Host, HostError, Update};
use crate::layout::GrantRecord;
use pusch_model::{ErrorCode, Grant, GrantKind, Pusch, RntiType, Ue};

/// Follows which RNTI a host gives each context to.
#[derive(Clone, Debug)]
pub struct Limits {
    /// For each context, whether it was handed out after its RNTI last got a size for process 0.
    /// The model remembers a Msg3's size for ever; the core, only while the RNTI has the context.
    lost_msg3_size: Vec<bool>,
    /// The RNTIs that have been lent a Msg3 context. No other has a size to lose.
    borrowers: HashSet<u16>,
}

impl Limits {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            lost_msg3_size: vec![false; parameters.contexts()],
            borrowers: HashSet::new(),
        }
    }

    /// [`Host::configure`].
    pub fn configure(&mut self, host: &mut Host, ue: &Ue) -> Result<Update, HostError> {
        let before = host.context(ue.rnti);
        let update = host.configure(ue)?;
        if let Some(context) = host.context(ue.rnti).filter(|&now| Some(now) != before) {
            self.lost_msg3_size[context] = self.borrowers.contains(&ue.rnti);
        }
        Ok(update)
    }

    /// [`Host::grant`].
    pub fn record(
        &mut self,
        host: &mut Host,
        grant: &Grant,
        tag: u16,
    ) -> Result<GrantRecord, HostError> {
        let record = host.grant(grant, tag)?;
        if record.new_owner {
            self.lost_msg3_size[record.ue.index()] = !self.borrowers.insert(grant.rnti);
        }
        Ok(record)
    }

    /// The model's result, unless it rests on a Msg3 size that the core had no room to keep.
    pub fn within_hardware<'a>(
        &mut self,
        (grant, record): (&Grant, &GrantRecord),
        result: Result<&'a Pusch, ErrorCode>,
    ) -> Result<&'a Pusch, ErrorCode> {
        let (harq, has_rate) = match result {
            Ok(pusch) => (pusch.block.harq, pusch.block.rate_x2048.is_some()),
            Err(ErrorCode::TooLate | ErrorCode::OtherNumerology) => sized_as(grant),
            Err(_) => return result,
        };
        if let (Some(0), Some(lost)) = (harq, self.lost_msg3_size.get_mut(record.ue.index())) {
            *lost &= !has_rate;
            if *lost && !(grant.is_dci() && grant.rnti_type == RntiType::Cs) {
                return Err(ErrorCode::NoEarlierSize);
            }
        }
        result
    }
}

/// The HARQ process of a grant that a dispatcher refused once it had its size, and whether its MCS
/// has a code rate. The result no longer tells, so this goes by the fields: it takes index 28 as
/// one with a rate, and a multi-PUSCH row as its first PUSCH.
fn sized_as(grant: &Grant) -> (Option<u8>, bool) {
    if grant.is_random_access() {
        return (
            Some(0),
            !grant.is_dci() || grant.msg3_repetition || grant.mcs < 29,
        );
    }
    let is_sent = grant.ul_sch || grant.kind == GrantKind::Dci0_0;
    let has_block = is_sent && grant.rnti_type != RntiType::SpCsi;
    let has_process = has_block && !is_activation_or_release(grant);
    (has_process.then_some(grant.harq), grant.mcs < 29)
}

/// The code for every grant of an RNTI whose configuration is beyond the hardware.
pub fn unsupported_ue(host: &Host, rnti: u16) -> Option<ErrorCode> {
    ErrorCode::from_number(host.unsupported(rnti).code() as u8)
}

/// That code for one grant. Only an unknown UE comes before it.
pub fn unsupported(host: &Host, grant: &Grant) -> Option<ErrorCode> {
    let is_known = || grant.is_random_access() || host.ue(grant.rnti).is_some();
    unsupported_ue(host, grant.rnti).filter(|_| is_known())
}

/// Whether a grant activates or releases a configured grant [213 10.2].
pub fn is_activation_or_release(grant: &Grant) -> bool {
    grant.is_dci() && grant.rnti_type == RntiType::Cs && grant.ndi & 1 == 0
}
