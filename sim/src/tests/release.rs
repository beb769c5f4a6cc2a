//! A UE takes nothing over from the last owner of its context, whichever call released that one.

use pusch_model::Command;
use pusch_rtl::host::{Write, start_record, tick_record};
use pusch_rtl::layout::{Refusal, Register};

use super::configured_grants::{with_type1, with_type2};
use super::*;

/// A core whose host gives a freed context out again at once, as it must when all others are taken.
struct Crowded {
    bench: Bench,
    host: Host,
}

impl Crowded {
    fn new(ue: &Ue, starts_dispatcher: bool) -> Self {
        let mut parameters = pusch_rtl::Parameters::default();
        parameters.dispatcher = false;
        let (host, writes) = Host::new(&parameters, &cell()).unwrap();
        let bench = Options::default().bench().unwrap();
        let mut core = Self { bench, host };
        core.write(writes);
        core.configure(ue, |_| true);
        if starts_dispatcher {
            let start = start_record(SlotTime::new(100, 0), KHz30).unwrap();
            core.bench.send_command(&start).unwrap();
        }
        core
    }

    fn write(&mut self, writes: impl IntoIterator<Item = Write>) {
        self.bench.settle().unwrap();
        self.bench.write(writes);
        self.bench.settle().unwrap();
    }

    fn configure(&mut self, ue: &Ue, is_sent: impl Fn(&Write) -> bool) {
        let writes = self.host.configure(ue).unwrap().writes;
        assert_eq!(self.host.context(ue.rnti), Some(0));
        self.write(writes.into_iter().filter(is_sent));
    }

    fn release(&mut self, by_command: bool) {
        if !by_command {
            let writes = self.host.release(RNTI);
            return self.write(writes);
        }
        for (record, write) in self.host.command(&Command::Release { rnti: RNTI }) {
            self.bench.send_command(&record).unwrap();
            self.write(write);
        }
    }

    fn refusal(&mut self, grant: &Grant) -> Refusal {
        let record = self.host.grant(grant, 0).unwrap();
        self.bench.send_grant(&record).unwrap();
        self.bench.settle().unwrap();
        packets(&mut self.bench.occasions).pop().unwrap()[0].refusal
    }

    /// The PUSCHs that are listed in some slots of frame 100.
    fn listed(&mut self, slots: std::ops::Range<u16>) -> usize {
        for slot in slots {
            let tick = tick_record(SlotTime::new(100, slot));
            self.bench.send_command(&tick).unwrap();
        }
        self.bench.settle().unwrap();
        let records = packets(&mut self.bench.slots).concat();
        records.iter().filter(|record| record.has_occasion).count()
    }
}

#[test]
fn configured_grants_go_with_their_ue() {
    let (type2, activation) = with_type2();
    let type1 = with_type1(Ue::new(RNTI), |_, _| ());
    for (ue, by_command) in [(&type1, false), (&type1, true), (&type2, false)] {
        let mut core = Crowded::new(ue, true);
        let start = core.host.start_type1(RNTI, 0, SlotTime::new(100, 0), 0);
        let start = start.unwrap_or_else(|| core.host.grant(&activation, 0).unwrap());
        core.bench.send_grant(&start).unwrap();
        // The periods start in slots 0, 4 and 8.
        assert_eq!(core.listed(0..5), 2);
        core.release(by_command);
        core.configure(&Ue::new(RNTI + 1), |_| true);
        assert_eq!(core.listed(5..10), 0);
        assert_eq!(core.bench.read(Register::Refused), Ok(0));
    }
}

#[test]
fn sizes_go_with_their_ue() {
    let mut again = grant(RNTI + 1, 0, 0);
    again.mcs = 29;
    for (is_running, by_command) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut core = Crowded::new(&Ue::new(RNTI), is_running);
        assert_eq!(core.refusal(&grant(RNTI, 0, 0)), Refusal::None);
        core.release(by_command);
        // A running dispatcher needs no help from the next owner's update.
        let is_sent = |write: &Write| !is_running || write.address != Register::ReleaseUe.address();
        core.configure(&Ue::new(RNTI + 1), is_sent);
        assert_eq!(core.refusal(&again), Refusal::NoEarlierSize);
    }
}
