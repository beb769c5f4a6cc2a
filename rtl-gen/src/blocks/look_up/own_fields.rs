//! The fields of a grant that are one PUSCH's own, and those that its kind lacks.

use super::classifier::Classed;
use crate::layout::GrantRecord;
use pusch_hdl::prelude::*;

/// One clock from a classed PUSCH to its own fields. In a row of several, the first has the top bit
/// of the NDI and RV fields [214 6.1.4].
#[derive(LogicBlock, Default)]
pub(super) struct OwnFields {
    pub clock: Signal<In, Clock>,
    pub classed: Signal<In, Classed>,
    pub own: Signal<Out, Classed>,
    s2: DFF<Classed>,
    grant: Signal<Local, GrantRecord>,
    /// The PUSCHs that follow in the row.
    later: Signal<Local, Bits<3>>,
}

impl Logic for OwnFields {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module own_fields: the fields of a grant as they apply to one of its PUSCHs");
        dff_setup!(self, clock, s2);

        self.grant.next = self.classed.val().listed.request.grant;
        self.later.next = self.classed.val().listed.later;
        self.s2.d.next = self.classed.val();
        self.s2.d.next.listed.request.grant.ndi =
            bits_from::<8>(self.grant.val().ndi.get_bit(self.later.val().index()));
        self.s2.d.next.listed.request.grant.rv = self.grant.val().rv & 3;
        if self.classed.val().class.several & !self.classed.val().class.cs {
            comment!("One bit means RV 0 or 2 [212 Table 7.3.1.1.2-34].");
            self.s2.d.next.listed.request.grant.rv =
                bits_from::<8>(self.grant.val().rv.get_bit(self.later.val().index())) << 1;
        }
        if self.classed.val().class.several {
            comment!("CSI goes on the second PUSCH of two, else on the last but one [214 5.2.3].");
            self.s2.d.next.class.csi = self.classed.val().class.csi
                & self.classed.val().listed.pusch.any()
                & ((self.later.val() == 1)
                    | ((self.classed.val().listed.pusch == 1) & !self.later.val().any()));
        }
        if self.classed.val().class.msg3 | self.classed.val().class.msga {
            self.s2.d.next.listed.request.grant.harq = 0.into();
            self.s2.d.next.listed.request.grant.ndi = 0.into();
        }
        if self.classed.val().class.rar | self.classed.val().class.msga {
            self.s2.d.next.listed.request.grant.rv = 0.into();
            self.s2.d.next.listed.request.grant.mcs = self.grant.val().mcs & 15;
        }
        if !self.classed.val().class.full {
            self.s2.d.next.listed.request.grant.extra_layers = 0.into();
            self.s2.d.next.listed.request.grant.srs_resource_set = 0.into();
        }
        self.own.next = self.s2.q.val();
    }
}
