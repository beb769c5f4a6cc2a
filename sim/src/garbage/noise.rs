//! Draws garbage. Most of it is a sound record or word with a few fields changed, since that gets
//! further into the core than random bits do.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;
use pusch_rtl::Parameters;
use pusch_rtl::hdl::{Field, Record};
use pusch_rtl::host::Write;
use pusch_rtl::layout::{CommandRecord, GrantRecord, Lists, Operation, Region, Register, RntiType};

use super::UES;
use crate::stimulus::Draw;
use crate::vectors::Step;

/// One thing that a misbehaving host does.
pub(super) enum Action {
    /// The write goes out beside the streams.
    Write(Write),
    Grant([u32; 6]),
    Command([u32; 2]),
    Wait(u8),
}

/// What the index of a table's word says about whom it concerns.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// Each context, or each UE, has so many words in a row.
    Context(usize),
    ConfiguredGrant,
    Shared,
}

/// A write of the sound host's to a table.
#[derive(Clone, Copy)]
struct TableWord {
    region: Region,
    index: usize,
    word: u32,
}

impl TableWord {
    fn of(write: &Write) -> Option<Self> {
        let mut regions = Region::ALL.iter().rev();
        let &region = regions.find(|region| region.address(0) <= write.address)?;
        Some(Self {
            region,
            index: (write.address - region.address(0)) as usize / 4,
            word: write.word,
        })
    }

    /// The context whose rewrite this word opens.
    fn disables(&self) -> Option<usize> {
        (self.region == Region::Lists && !Lists::from_words(&[self.word]).enabled)
            .then_some(self.index)
    }
}

pub(super) struct Noise {
    rng: Rng,
    parameters: Parameters,
    /// The contexts that garbage may name. The core has each of them.
    targets: Vec<usize>,
    has_bystanders: bool,
    /// All that the sound host sends in this run.
    grants: Vec<GrantRecord>,
    words: Vec<TableWord>,
    /// The words outside the contexts' own that a bystander may read.
    spared: HashSet<(Region, usize)>,
    /// The sound host's `Start`, with the slot of its latest tick.
    clock: Option<CommandRecord>,
    /// A garbage write has disabled a context, and none has enabled one since.
    rewrite_is_open: bool,
}

impl Noise {
    pub fn new(mut rng: Rng, parameters: &Parameters, steps: &[Step]) -> Self {
        let ues = UES.min(parameters.ues);
        let has_bystanders = rng.chance(75);
        let mut targets: Vec<_> = (0..ues).collect();
        rng.shuffle(&mut targets);
        // In the tables that only UEs have, this Msg3 context wraps round to a bystander's words.
        let msg3 = parameters.ues + targets[ues - 1] % parameters.msg3_contexts;
        targets.truncate(if has_bystanders { ues.div_ceil(2) } else { ues });
        targets.push(msg3);

        let grant = |step: &Step| match step {
            Step::Grant { record, .. } => Some(GrantRecord::from_words(record)),
            _ => None,
        };
        let writes = steps.iter().filter_map(Step::write);
        let mut noise = Self {
            rng,
            parameters: *parameters,
            targets,
            has_bystanders,
            grants: steps.iter().filter_map(grant).collect(),
            words: writes.filter_map(|write| TableWord::of(&write)).collect(),
            spared: HashSet::new(),
            clock: None,
            rewrite_is_open: false,
        };
        let mut is_for_target = false;
        for word in noise.words.iter().filter(|_| has_bystanders) {
            if word.region == Region::Lists {
                is_for_target = word.disables().is_some_and(|c| noise.targets.contains(&c));
            }
            if scope(word.region, parameters) == Scope::Shared || !is_for_target {
                noise.spared.insert((word.region, word.index));
            }
        }
        noise
    }

    pub fn bystanders(&self) -> BTreeSet<usize> {
        let contexts = 0..self.parameters.contexts();
        (contexts.filter(|context| self.has_bystanders && !self.targets.contains(context)))
            .collect()
    }

    /// Takes note of a command of the sound host's.
    pub fn follow_clock(&mut self, command: &CommandRecord) {
        match (command.operation, &mut self.clock) {
            (Operation::Start, _) => self.clock = Some(*command),
            (Operation::Tick, Some(clock)) => (clock.sfn, clock.slot) = (command.sfn, command.slot),
            _ => {}
        }
    }

    /// The write that ends a garbage rewrite, so that the next one's configured grants get an owner.
    pub fn close_rewrite(&mut self) -> Option<Write> {
        std::mem::take(&mut self.rewrite_is_open).then(|| Write {
            address: Region::Lists.address(self.targets[0]),
            word: self.rng.u32(..) | 1,
        })
    }

    /// Whether to let grants overlap these sound writes, which must then be rewrites of targets.
    pub fn may_overlap(&mut self, writes: &[Write]) -> bool {
        let disabled = |write| TableWord::of(write)?.disables();
        let mut rewritten = writes.iter().filter_map(disabled);
        writes.first().and_then(disabled).is_some()
            && rewritten.all(|context| self.targets.contains(&context))
            && self.rng.bool()
    }

    /// Up to `most` bursts. Each is a command, or a grant with writes to the words that it reads.
    pub fn bursts(&mut self, most: u8) -> Vec<Action> {
        let mut actions = Vec::new();
        for _ in 0..self.rng.u8(..=most) {
            if self.rng.chance(15) {
                self.command(&mut actions);
                continue;
            }
            let grant = self.grant();
            for _ in 0..self.rng.u8(1..8) {
                match self.rng.u8(..100) {
                    0..45 => actions.extend(self.write(&grant).map(Action::Write)),
                    45..80 => actions.push(Action::Grant(grant.to_words())),
                    80 if !self.has_bystanders => actions.extend(self.flood().map(Action::Write)),
                    _ => actions.push(Action::Wait(self.rng.u8(..16))),
                }
            }
        }
        actions
    }

    /// A target, or now and then a context that the core lacks.
    fn context(&mut self) -> usize {
        let contexts = self.parameters.contexts();
        let alias = contexts.next_power_of_two() + self.rng.usize(..UES);
        match self.rng.u8(..20) {
            0 if alias < 512 => alias,
            1 => self.rng.usize(contexts..512),
            _ => self.rng.pick(&self.targets),
        }
    }

    fn grant(&mut self) -> GrantRecord {
        let context = self.context();
        let any = self.rng.choice(&self.grants).copied().unwrap_or_default();
        let own = self.grants.iter().filter(|own| own.ue.index() == context);
        let own = self.rng.choice(own.collect::<Vec<_>>()).copied();
        let mut grant = own.filter(|_| self.rng.chance(80)).unwrap_or(any);
        if let Some(clock) = self.clock.filter(|_| self.rng.chance(70)) {
            (grant.sfn, grant.slot) = (clock.sfn, clock.slot);
        }
        if self.rng.chance(20) {
            (grant.rnti_type, grant.has_configuration) = (RntiType::Cs, true);
            (grant.ndi, grant.rv) = (u64::from(self.rng.chance(20)).into(), 0.into());
            let alias = self.rng.pick(&[0, 0, 0, 128, 256]);
            grant.configuration = (self.rng.u64(..8) + alias).into();
        }
        let mut words: [u32; 6] = grant.to_words();
        let changes = self.rng.weighted(&[(8, 0), (6, 1), (4, 3), (1, 200)]);
        self.change_fields(&mut words, GrantRecord::LAYOUT.fields, changes);
        GrantRecord {
            ue: (context as u64).into(),
            ..GrantRecord::from_words(&words)
        }
    }

    /// Sets so many fields to a small value, to a power of two, to all ones or to anything.
    fn change_fields(&mut self, words: &mut [u32], fields: &[Field], changes: u8) {
        for _ in 0..changes {
            let Field { offset, width, .. } = self.rng.pick(fields);
            let values = [self.rng.u64(..3), 1 << self.rng.usize(..width), u64::MAX];
            let value = self.rng.maybe_pick(50, &values);
            let value = value.unwrap_or_else(|| self.rng.u64(..));
            for (place, bit) in (offset..offset + width).enumerate() {
                let word = &mut words[bit / 32];
                *word = *word & !(1 << (bit % 32)) | ((value >> place & 1) as u32) << (bit % 32);
            }
        }
    }

    /// A write to a word that the grant may read, unless a bystander may read it too.
    fn write(&mut self, grant: &GrantRecord) -> Option<Write> {
        let context = Some(grant.ue.index()).filter(|context| self.targets.contains(context))?;
        if self.rng.chance(3) {
            return Some(Write {
                address: Register::ReleaseUe.address(),
                word: context as u32,
            });
        }
        let often = [Region::Lists, Region::BandwidthParts, Region::Rows01];
        let region = self.rng.maybe_pick(30, &often);
        let region = region.unwrap_or_else(|| self.rng.pick(Region::ALL));
        let (scope, rows) = (
            scope(region, &self.parameters),
            region.rows(&self.parameters),
        );
        let places = match scope {
            Scope::Context(_) if region == Region::Rows01 => {
                let index = 64 * context + grant.tdra.index();
                index..index + 1
            }
            Scope::Context(words) => words * context..words * (context + 1),
            Scope::ConfiguredGrant => grant.configuration.index()..grant.configuration.index() + 1,
            Scope::Shared => 0..rows,
        };
        let sound: Vec<_> = self.words.iter().filter(|w| w.region == region).collect();
        let own: Vec<_> = sound.iter().filter(|w| places.contains(&w.index)).collect();
        let own = self.rng.choice(own).filter(|_| self.rng.chance(80));
        let index = own.map_or_else(|| self.rng.usize(places), |own| own.index);
        let model = own.copied().or_else(|| self.rng.choice(&sound).copied());
        let mut word = [model.map_or(0, |model| model.word)];
        let changes = self.rng.weighted(&[(4, 0), (6, 1), (2, 2), (1, 30)]);
        self.change_fields(&mut word, region.layout().fields, changes);

        let is_spared =
            !matches!(scope, Scope::Context(_)) && self.spared.contains(&(region, index));
        if index >= rows || is_spared {
            return None;
        }
        if region == Region::Lists {
            self.rewrite_is_open = !Lists::from_words(&word).enabled;
        }
        Some(Write {
            address: region.address(index),
            word: word[0],
        })
    }

    /// Makes every symbol of the first TDD profile downlink, or every symbol uplink.
    fn flood(&mut self) -> impl Iterator<Item = Write> + use<> {
        let word = self.rng.pick(&[0, u32::MAX]);
        let first = |word: &&TableWord| word.region == Region::TddMap && word.index < 256;
        let indices: BTreeSet<_> = self.words.iter().filter(first).map(|w| w.index).collect();
        indices.into_iter().map(move |index| Write {
            address: Region::TddMap.address(index),
            word,
        })
    }

    fn command(&mut self, actions: &mut Vec<Action>) {
        let mut command = CommandRecord::from_words(&[self.rng.u32(..), self.rng.u32(..)]);
        command.ue = (self.context() as u64).into();
        let (start, tick) = (Operation::Start.code(), Operation::Tick.code());
        let any = self.rng.u64(..16);
        let mut operation = self.rng.pick(&[start, tick, any, any]);
        match self.clock {
            // Bystanders' lists rest on the clock, so these are all commands that the core must refuse.
            Some(clock) if self.has_bystanders => {
                command.sfn = clock.sfn + self.rng.u64(520..1023);
                command.slot = command.slot >> self.rng.u64(..5);
                command.numerology = clock.numerology + self.rng.u64(1..4);
            }
            None if self.has_bystanders && operation == start => operation = tick,
            Some(clock) if self.rng.chance(80) => {
                let far = self.rng.u64(6..1024);
                command.sfn = clock.sfn + self.rng.pick(&[0, far]);
                command.slot = clock.slot + self.rng.u64(..4);
                command.numerology = clock.numerology;
            }
            _ => {}
        }
        // The record has no way to hold an operation that is not listed.
        command.operation = Operation::None;
        let [low, high]: [u32; 2] = command.to_words();
        actions.push(Action::Command([low | operation as u32, high]));
        if let Some(clock) = self
            .clock
            .filter(|_| operation == start && !self.has_bystanders)
        {
            actions.push(Action::Command(clock.to_words()));
        }
    }
}

fn scope(region: Region, parameters: &Parameters) -> Scope {
    let index = region.index();
    if index == "context" {
        Scope::Context(1)
    } else if index.contains("UE") {
        Scope::Context(region.rows(parameters) / parameters.ues)
    } else if index == "configuration" {
        Scope::ConfiguredGrant
    } else {
        Scope::Shared
    }
}
