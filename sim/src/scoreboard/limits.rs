//! Where the core, being finite, answers otherwise than the model.

use pusch_model::{ErrorCode, Grant, Pusch, RntiType, Ue};
use pusch_rtl::Parameters;
use pusch_rtl::host::{Host, HostError, Update};
use pusch_rtl::layout::GrantRecord;

/// Follows which RNTI a host gives each context to.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// For each context, whether it was handed out after its RNTI last got a size for process 0.
    /// The model remembers a Msg3's size for ever; the core, only while the RNTI has the context.
    lost_msg3_size: Vec<bool>,
}

impl Limits {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            lost_msg3_size: vec![false; parameters.contexts()],
        }
    }

    /// [`Host::configure`].
    pub fn configure(&mut self, host: &mut Host, ue: &Ue) -> Result<Update, HostError> {
        let before = host.context(ue.rnti);
        let update = host.configure(ue)?;
        if let Some(context) = host.context(ue.rnti).filter(|&now| Some(now) != before) {
            self.lost_msg3_size[context] = true;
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
            self.lost_msg3_size[record.ue.index()] = true;
        }
        Ok(record)
    }

    /// The model's result, unless it rests on a Msg3 size that the core had no room to keep.
    pub fn within_hardware<'a>(
        &mut self,
        (grant, record): (&Grant, &GrantRecord),
        result: Result<&'a Pusch, ErrorCode>,
    ) -> Result<&'a Pusch, ErrorCode> {
        let block = &result?.block;
        if let (Some(0), Some(lost)) = (block.harq, self.lost_msg3_size.get_mut(record.ue.index()))
        {
            *lost &= block.rate_x2048.is_none();
            if *lost && !(grant.is_dci() && grant.rnti_type == RntiType::Cs) {
                return Err(ErrorCode::NoEarlierSize);
            }
        }
        result
    }
}

/// The code for every grant of an RNTI whose configuration is beyond the hardware.
pub(crate) fn unsupported_ue(host: &Host, rnti: u16) -> Option<ErrorCode> {
    ErrorCode::from_number(host.unsupported(rnti).code() as u8)
}

/// That code for one grant. Only an unknown UE comes before it.
pub(crate) fn unsupported(host: &Host, grant: &Grant) -> Option<ErrorCode> {
    let is_known = || grant.is_random_access() || host.ue(grant.rnti).is_some();
    unsupported_ue(host, grant.rnti).filter(|_| is_known())
}
