//! The register stage at a stream's entrance.

use pusch_hdl::prelude::*;

/// Registers a stream in both directions. A registered `ready` falls one clock late, so one word
/// needs somewhere to wait.
#[derive(LogicBlock, Default)]
pub(crate) struct SkidBuffer<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Accept nothing from the next clock on.
    pub pause: Signal<In, Bit>,
    pub in_valid: Signal<In, Bit>,
    pub in_data: Signal<In, T>,
    pub in_ready: Signal<Out, Bit>,
    pub out_valid: Signal<Out, Bit>,
    pub out_data: Signal<Out, T>,
    pub out_ready: Signal<In, Bit>,
    ready: DFF<Bit>,
    front_valid: DFF<Bit>,
    front: DFF<T>,
    spare_valid: DFF<Bit>,
    spare: DFF<T>,
    offered: Signal<Local, Bit>,
    moves: Signal<Local, Bit>,
}

impl<T: Synth> Logic for SkidBuffer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module skid_buffer: registers a stream in both directions");
        dff_setup!(self, clock, ready, front_valid, front, spare_valid, spare);

        self.offered.next = self.spare_valid.q.val() | (self.in_valid.val() & self.ready.q.val());
        self.moves.next = !self.front_valid.q.val() | self.out_ready.val();
        if self.ready.q.val() {
            self.spare.d.next = self.in_data.val();
        }
        if self.moves.val() {
            self.front_valid.d.next = self.offered.val();
            self.front.d.next = self.in_data.val();
            if self.spare_valid.q.val() {
                self.front.d.next = self.spare.q.val();
            }
        }
        self.spare_valid.d.next = self.offered.val() & !self.moves.val();
        self.ready.d.next = (self.moves.val() | !self.offered.val()) & !self.pause.val();

        self.in_ready.next = self.ready.q.val();
        self.out_valid.next = self.front_valid.q.val();
        self.out_data.next = self.front.q.val();

        if self.rst.val() {
            self.ready.d.next = false;
            self.front_valid.d.next = false;
            self.spare_valid.d.next = false;
        }
    }
}
