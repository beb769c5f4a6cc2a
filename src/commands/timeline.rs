//! `pusch timeline`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use pusch_model::{
    Channel, Dispatcher, EventKind, Grant, Resolver, RntiType, SlotTime, Transmission, TypeB,
};
use pusch_scenario::Scenario;

use crate::input::{GrantArgs, RangeArgs, ScenarioArgs};
use crate::timeline::{Placed, Stage, Timeline, svg, terminal};
use crate::{Result, Status, output};

/// Draw grants, or a range of slots, symbol by symbol
#[derive(clap::Args)]
#[command(
    mut_arg("from", |from| from.conflicts_with("grant")),
    after_help = "\
Examples:
  pusch timeline examples/type-b.yaml
  pusch timeline examples/dmrs-bundling.yaml --grant 0 --svg windows.svg
  pusch timeline examples/configured-grant-type1.yaml --from 0.0 --to 0.19"
)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    grants: GrantArgs,
    #[command(flatten)]
    range: RangeArgs,
    /// Write a picture here in place of the text; - is standard output
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    svg: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let scenario = self.scenario.read()?;
        let (timelines, status) = match self.range.ends() {
            Some((from, to)) => of_range(&scenario, from, to)?,
            None => self.of_grants(&scenario)?,
        };
        match &self.svg {
            Some(path) if path == Path::new("-") => _ = super::print(svg::draw(&timelines))?,
            Some(path) => std::fs::write(path, svg::draw(&timelines))
                .map_err(|cause| format!("{}: cannot be written: {cause}", path.display()))?,
            None if timelines.is_empty() => {}
            None => {
                let mut out = output::coloured_stdout();
                timelines
                    .iter()
                    .try_for_each(|timeline| terminal::draw(&mut out, timeline))?;
                terminal::legend(&mut out)?;
                out.flush()?;
            }
        }
        if timelines.is_empty() {
            note!("note: there is no occasion to draw");
        }
        Ok(status)
    }

    fn of_grants(&self, scenario: &Scenario) -> Result<(Vec<Timeline>, Status)> {
        let (mut timelines, mut status) = (Vec::new(), Status::Fine);
        self.grants
            .for_each(scenario, |resolver: &mut Resolver, index, grant| {
                let mut accepted = Vec::new();
                for result in resolver.resolve(grant).iter() {
                    match result {
                        Ok(pusch) => accepted.push(pusch.clone()),
                        Err(error) => status = output::report_refusal(index, error),
                    }
                }
                timelines.extend(Timeline::of_grant(resolver, index, grant, &accepted)?);
                Ok(())
            })?;
        Ok((timelines, status))
    }
}

/// A UE, a channel, whether that is on the supplementary uplink, and a configured grant.
type Source = (u16, Channel, bool, Option<u8>);

/// One timeline for each UE's grants on each channel, and one for each of its configured grants.
fn of_range(scenario: &Scenario, from: SlotTime, to: SlotTime) -> Result<(Vec<Timeline>, Status)> {
    let mut lists: BTreeMap<Source, Vec<Placed>> = BTreeMap::new();
    let mut status = Status::Fine;
    let resolver = Resolver::new(&scenario.cell, &scenario.ues)?;
    let mut type_bs = BTreeMap::new();
    for report in super::slots::reports(scenario, from, to)? {
        status = status.max(output::report_refusals(&report));
        for listed in report.transmissions {
            let of = (listed.rnti, listed.configured_grant, listed.grant);
            let type_b = type_bs
                .entry(of)
                .or_insert_with(|| type_b(scenario, &resolver, &listed));
            let placed = Placed {
                block: listed.block,
                occasion: listed.occasion,
                invalid: type_b.as_ref().map_or(0, |type_b| {
                    type_b.invalid_symbols(SlotTime::new(listed.occasion.sfn, listed.occasion.slot))
                }),
            };
            lists
                .entry((
                    listed.rnti,
                    listed.block.channel,
                    listed.block.supplementary_uplink,
                    listed.configured_grant,
                ))
                .or_default()
                .push(placed);
        }
    }
    let added = scenario
        .events
        .iter()
        .filter_map(|event| match &event.kind {
            EventKind::Configure(ue) => Some(ue.as_ref()),
            _ => None,
        });
    let tick_scs = Dispatcher::tick_scs(&scenario.cell, &scenario.ues);
    let timeline = |((rnti, channel, supplementary, configured), placed): (Source, Vec<Placed>)| {
        let block = &placed[0].block;
        let mut ues = scenario.ues.iter().chain(added.clone());
        let (cell, ue) = block.carrier(&scenario.cell, ues.find(|ue| ue.rnti == rnti));
        let stage = Stage::new(&cell, ue.as_ref(), block);
        let scs = stage.bwp().scs;
        let from = SlotTime::from_count(
            (from.count(tick_scs) << scs.mu() >> tick_scs.mu()).into(),
            scs,
        );
        let source = match configured {
            Some(index) => format!("configured grant {index}"),
            None if block.is_model_only() => output::channels::title(channel, supplementary),
            None => "grants".to_owned(),
        };
        Timeline::of_range(format!("RNTI {rnti:#06x}: {source}"), &stage, from, &placed)
    };
    Ok((
        lists.into_iter().map(timeline).collect::<Result<_>>()?,
        status,
    ))
}

/// Repetition Type B as the transmission's grant has it, or the grant of its configuration.
fn type_b(scenario: &Scenario, resolver: &Resolver, sent: &Transmission) -> Option<TypeB> {
    if let Some(index) = sent.grant {
        return resolver.type_b(&scenario.grants[index]);
    }
    let activates = |grant: &&Grant| {
        (grant.rnti, grant.rnti_type, grant.ndi) == (sent.rnti, RntiType::Cs, 0)
            && resolver.configured_grant_index(grant) == sent.configured_grant
    };
    match scenario.grants.iter().find(activates) {
        Some(activation) => resolver.type_b(activation),
        None => resolver.configured_type_b(sent.rnti, sent.configured_grant?),
    }
}
