//! The nominal DM-RS bundling windows [214 6.1.7].

use super::walker::Step;
use pusch_hdl::prelude::*;

/// Follows the steps of a walk. Both outputs are those of `step`, in the same clock.
#[derive(LogicBlock, Default)]
pub(super) struct NominalWindows {
    pub clock: Signal<In, Clock>,
    pub advance: Signal<In, Bit>,
    pub step: Signal<In, Step>,
    /// The step's slot does not count.
    pub skipped: Signal<In, Bit>,
    /// The next step is the first of a plan.
    pub restarts: Signal<In, Bit>,
    pub window_now: Signal<Out, Bits<5>>,
    /// The slots since Ks.
    pub distance_now: Signal<Out, Bits<5>>,
    /// The slots that the nominal window has after this one.
    window_left: DFF<Bits<5>>,
    window: DFF<Bits<5>>,
    distance: DFF<Bits<5>>,
}

impl Logic for NominalWindows {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module nominal_windows: lays out the nominal DM-RS bundling windows");
        dff_setup!(self, clock, window_left, window, distance);

        comment!(
            "A nominal window opens in the first slot that counts after the one before it has closed."
        );
        self.window_now.next = self.window.q.val();
        if self.step.val().moved & !self.window_left.q.val().any() & !self.skipped.val() {
            self.window_now.next = self.window.q.val() + 1;
        }
        self.distance_now.next = self.distance.q.val() + self.step.val().moved;

        if self.advance.val() {
            self.distance.d.next = self.distance_now.val();
            self.window.d.next = self.window_now.val();
            if self.step.val().moved & self.window_left.q.val().any() {
                self.window_left.d.next = self.window_left.q.val() - 1;
            } else if self.step.val().moved & !self.skipped.val() {
                self.window_left.d.next = self
                    .step
                    .val()
                    .plan
                    .rules
                    .slots
                    .window_length
                    .get_bits::<5>(0)
                    - 1;
            }
            if self.restarts.val() {
                self.window_left.d.next = 0.into();
                self.window.d.next = 0.into();
                self.distance.d.next = 0.into();
            }
        }
    }
}
