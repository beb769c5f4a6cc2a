//! Erases stored state: all of it after reset, and a UE's or a configured grant's on request.

use crate::Parameters;
use crate::blocks::items::Erasure;
use crate::blocks::parts::{TableWrite, build, constant};
use crate::layout::Region;
use pusch_hdl::prelude::*;

codes! {
    enum Job: 2 {
        None = 0,
        Everything = 1,
        Context = 2,
        Configuration = 3,
    }
}

/// Reset cannot clear a RAM, so this block does it, a word a clock.
///
/// It holds the rest of the core in reset meanwhile. That is longer than any pipeline, so they all
/// drain by themselves, and only their first stages and the queues need a reset at all.
#[derive(LogicBlock)]
pub(crate) struct Housekeeping {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub write: Signal<In, TableWrite>,
    /// A write of the host's is under way, and goes first.
    pub host_writing: Signal<In, Bit>,
    /// The dispatcher asks for `ue` to be released, until `takes_release`.
    pub wants_release: Signal<In, Bit>,
    pub ue: Signal<In, Bits<9>>,
    pub takes_release: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    /// The reset of the rest of the core.
    pub clearing: Signal<Out, Bit>,
    pub erasure: Signal<Out, Erasure>,
    pub lists_write: Signal<Out, TableWrite>,
    ues: Constant<Bits<9>>,
    last_word: Constant<Bits<14>>,
    lists_region: Constant<Bits<6>>,
    configured_region: Constant<Bits<6>>,
    job: DFF<Job>,
    subject: DFF<Bits<9>>,
    count: DFF<Bits<14>>,
    resetting: DFF<Bit>,
    erasing: DFF<Erasure>,
    disables: DFF<Bit>,
    /// The write's region, which is on the bus before its strobe.
    writes_register: DFF<Bit>,
    writes_configuration: DFF<Bit>,
    settled: Signal<Local, Bit>,
}

impl Housekeeping {
    pub fn new(parameters: &Parameters) -> Self {
        build! {
            ues: constant(parameters.ues),
            last_word: constant((32 * parameters.ues).max(1024) - 1),
            lists_region: constant(Region::Lists as usize),
            configured_region: constant(Region::ConfiguredProcedures as usize),
            ..clock, rst, write, host_writing, wants_release, ue, takes_release, busy, clearing,
            erasure, lists_write, job, subject, count, resetting, erasing, disables,
            writes_register, writes_configuration, settled
        }
    }
}

impl Logic for Housekeeping {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module housekeeping: erases stored state after reset and on request");
        dff_setup!(self, clock, job, subject, count, resetting, erasing);
        dff_setup!(self, clock, disables, writes_register, writes_configuration);

        self.writes_register.d.next = !self.write.val().region.any();
        self.writes_configuration.d.next = self.write.val().region == self.configured_region.val();

        comment!("The first clocks of a job let the size memory drain.");
        self.settled.next = self.count.q.val().get_bits::<4>(2).any();
        self.count.d.next = self.count.q.val() + 1;
        self.erasing.d.next = bits_zero::<Erasure>(0);
        self.erasing.d.next.pause = self.job.q.val() != Job::None;
        self.disables.d.next = false;
        self.takes_release.next = false;
        match self.job.q.val() {
            Job::None => {
                self.count.d.next = 0.into();
                self.resetting.d.next = false;
                if self.write.val().strobe & self.writes_register.q.val() {
                    self.job.d.next = Job::Context;
                    self.subject.d.next = self.write.val().data.get_bits::<9>(0);
                } else if self.write.val().strobe & self.writes_configuration.q.val() {
                    self.job.d.next = Job::Configuration;
                    self.subject.d.next = self.write.val().index.get_bits::<9>(0);
                } else if self.wants_release.val() & !self.host_writing.val() {
                    self.takes_release.next = true;
                    self.job.d.next = Job::Context;
                    self.subject.d.next = self.ue.val();
                }
            }
            Job::Everything => {
                self.erasing.d.next.erases_process = true;
                self.erasing.d.next.process = self.count.q.val();
                self.erasing.d.next.erases_other = true;
                self.erasing.d.next.other = self.count.q.val().get_bits::<10>(0);
                self.disables.d.next = true;
                if self.count.q.val() == self.last_word.val() {
                    self.job.d.next = Job::None;
                }
            }
            Job::Context => {
                self.erasing.d.next.erases_process =
                    self.settled.val() & (self.subject.q.val() < self.ues.val());
                self.erasing.d.next.process =
                    (self.subject.q.val().get_bits::<14>(0) << 5) | (self.count.q.val() & 31);
                self.erasing.d.next.erases_other = self.settled.val();
                self.erasing.d.next.other = self.subject.q.val().get_bits::<10>(0) | 512;
                self.disables.d.next = self.settled.val();
                if self.count.q.val().get_bits::<6>(0) == 35 {
                    self.job.d.next = Job::None;
                }
            }
            Job::Configuration => {
                self.erasing.d.next.erases_other = self.settled.val();
                self.erasing.d.next.other = self.subject.q.val().get_bits::<10>(0);
                if self.settled.val() {
                    self.job.d.next = Job::None;
                }
            }
        }

        comment!(
            "A context is disabled by a write to its word of Lists, which lands one clock after its strobe."
        );
        self.lists_write.next = self.write.val();
        if self.disables.q.val() {
            self.lists_write.next.strobe = self.job.q.val() != Job::None;
            self.lists_write.next.region = self.lists_region.val();
            self.lists_write.next.index = self.erasing.q.val().other.get_bits::<16>(0) & 511;
            self.lists_write.next.data = self.write.val().data.replace_bit(0, false);
        }

        self.busy.next = (self.job.q.val() != Job::None) | self.erasing.q.val().pause;
        self.clearing.next = self.resetting.q.val();
        self.erasure.next = self.erasing.q.val();

        if self.rst.val() {
            self.job.d.next = Job::Everything;
            self.count.d.next = 0.into();

            self.resetting.d.next = true;
        }
    }
}
