//! Phase-tracking reference signals [214 6.2.3; 211 6.4.1.2].

use super::STAGE;
use super::seeds::reference_seed;
use super::{Ptrs, PtrsPattern, PtrsPort};
use crate::numerology::{Symbols, each_bit};
use crate::stages::request::Request;
use crate::tables::{
    PTRS_GROUPS, PTRS_PORT1_LAYERS_OF_2, PTRS_PORT1_LAYERS_OF_4, PTRS_SUBCARRIERS,
};
use crate::trace::Trace;
use crate::{Block, Error, Precoding, PtrsConfig, TxConfig};

impl Ptrs {
    /// PT-RS on these symbols.
    pub const fn new(symbols: u16, time_density: u8, pattern: PtrsPattern) -> Self {
        Self {
            symbols,
            time_density,
            pattern,
        }
    }

    /// The resource elements that it takes from each of its symbols, in an allocation of `prbs`.
    pub fn per_symbol(&self, prbs: u16) -> u16 {
        match self.pattern {
            PtrsPattern::Subcarriers {
                frequency_density,
                ports,
                ..
            } => prbs.div_ceil(frequency_density.into()) * ports.iter().flatten().count() as u16,
            PtrsPattern::Samples {
                groups, samples, ..
            } => u16::from(groups) * u16::from(samples),
        }
    }

    /// Those resource elements, counted among the allocation's subcarriers, or with transform
    /// precoding among the samples before the DFT [211 6.4.1.2.2].
    pub fn positions(&self, prbs: u16) -> impl Iterator<Item = u16> + use<> {
        let pattern = self.pattern;
        (0..self.per_symbol(prbs)).map(move |i| match pattern {
            PtrsPattern::Subcarriers {
                frequency_density,
                first_prb,
                ports,
                ..
            } => {
                let mut ports = ports.iter().flatten();
                let count = ports.clone().count() as u16;
                let port = ports.nth((i % count).into()).copied().unwrap_or_default();
                let prb = i / count * u16::from(frequency_density) + u16::from(first_prb);
                12 * prb + u16::from(port.subcarrier)
            }
            PtrsPattern::Samples {
                groups, samples, ..
            } => {
                let (groups, samples) = (u16::from(groups), u16::from(samples));
                group_start(12 * prbs, groups, samples, i / samples) + i % samples
            }
        })
    }
}

/// The first sample of group `s`, in a symbol of `m` samples [211 Table 6.4.1.2.2.2-1].
fn group_start(m: u16, groups: u16, samples: u16, s: u16) -> u16 {
    match s {
        _ if samples == 2 => (2 * s + 1) * m / (2 * groups) - 1,
        0 => 0,
        _ if s == groups - 1 => m - 4,
        _ => s * m / groups + m / (2 * groups) - 2,
    }
}

/// What the PT-RS of all occasions shares.
#[derive(Clone, Copy, Debug)]
pub(super) struct Density {
    time: u8,
    /// The pattern of each SRS resource set.
    patterns: [PtrsPattern; 2],
    /// N_ID, with transform precoding.
    identity: u16,
}

/// What a PUSCH's PT-RS depends on beside its configuration.
pub(super) struct Inputs {
    pub prbs: u16,
    /// I_MCS, or for a reserved index that of the block's first transmission.
    pub mcs: u8,
    pub rnti: u16,
    pub dmrs_ports: u16,
    /// `nPUSCH-Identity`, else the cell's.
    pub identity: u16,
}

/// The row that a value falls in, from 0, if it reaches the first threshold.
fn row<T: Ord>(thresholds: &[T], value: T) -> Option<usize> {
    thresholds.iter().rposition(|least| *least <= value)
}

/// The densities and the ports of a PUSCH, if it has PT-RS [214 6.2.3.1, 6.2.3.2].
pub(super) fn density(
    request: &Request,
    block: &Block,
    config: &PtrsConfig,
    inputs: &Inputs,
    trace: &mut impl Trace,
) -> Result<Option<Density>, Error> {
    let found = if block.transform_precoding {
        precoded(config, inputs, trace)?
    } else {
        unprecoded(request, block, config, inputs, trace)?
    };
    require!(
        found.is_none() || inputs.dmrs_ports >> subcarriers(block).len() == 0,
        InvalidPtrs,
        "the grant has DM-RS port {}; PT-RS goes with ports 0 to {}",
        inputs.dmrs_ports.ilog2(),
        subcarriers(block).len() - 1
    );
    Ok(found)
}

fn subcarriers(block: &Block) -> &'static [[u8; 4]] {
    PTRS_SUBCARRIERS[block.dmrs_type as usize]
}

/// With transform precoding [214 Table 6.2.3.2-1].
fn precoded(
    config: &PtrsConfig,
    inputs: &Inputs,
    trace: &mut impl Trace,
) -> Result<Option<Density>, Error> {
    let prbs = inputs.prbs;
    let Some(row) = config.sample_density.and_then(|least| row(&least, prbs)) else {
        step!(
            trace,
            "214 6.2.3.2",
            "there is no PT-RS: sampleDensity has no pattern for {prbs} PRB(s)"
        );
        return Ok(None);
    };
    let (groups, samples) = PTRS_GROUPS[row];
    require!(
        u16::from(groups * samples) < 12 * prbs,
        InvalidPtrs,
        "sampleDensity gives {} PT-RS samples, and a symbol of {} PRB(s) has only {}",
        groups * samples,
        prbs,
        12 * prbs
    );
    let time = 1 + u8::from(config.every_second_symbol);
    step!(
        trace,
        "214 6.2.3.2",
        "{prbs} PRB(s) give PT-RS {groups} groups of {samples} samples, with L = {time}"
    );
    let pattern = PtrsPattern::Samples {
        groups,
        samples,
        c_init: 0,
    };
    Ok(Some(Density {
        time,
        patterns: [pattern; 2],
        identity: inputs.identity,
    }))
}

/// Without transform precoding [214 Tables 6.2.3.1-1, -2; 211 6.4.1.2.2.1].
fn unprecoded(
    request: &Request,
    block: &Block,
    config: &PtrsConfig,
    inputs: &Inputs,
    trace: &mut impl Trace,
) -> Result<Option<Density>, Error> {
    let &Inputs { prbs, mcs, .. } = inputs;
    let time_row = (config.time_density).map_or(Some(2), |least| row(&least, mcs));
    let frequency_row = (config.frequency_density).map_or(Some(0), |least| row(&least, prbs));
    let (Some(time_row), Some(frequency_row)) = (time_row, frequency_row) else {
        step!(
            trace,
            "214 6.2.3.1",
            "there is no PT-RS: I_MCS = {mcs} or {prbs} PRB(s) is below the first threshold"
        );
        return Ok(None);
    };
    let (time, frequency_density) = (4 >> time_row, 2 << frequency_row);
    let first_prb = match prbs % u16::from(frequency_density) {
        0 => inputs.rnti % u16::from(frequency_density),
        rest => inputs.rnti % rest,
    } as u8;
    step!(
        trace,
        "214 6.2.3.1",
        "I_MCS = {mcs} and {prbs} PRB(s) give PT-RS L = {time} and K = {frequency_density}, from allocated PRB {first_prb}"
    );
    let pattern = |set| -> Result<_, Error> {
        let dmrs_ports = associated_ports(request, block, config, inputs.dmrs_ports, set)?;
        let port = |dmrs_port: u8| {
            let offsets = subcarriers(block).get(usize::from(dmrs_port))?;
            Some(PtrsPort {
                dmrs_port,
                subcarrier: offsets[usize::from(config.resource_element_offset)],
            })
        };
        Ok(PtrsPattern::Subcarriers {
            frequency_density,
            first_prb,
            ports: dmrs_ports.map(|own| own.and_then(port)),
            power: config.power,
        })
    };
    let patterns = match request.srs_indicator {
        set @ (0 | 1) => [pattern(set.into())?; 2],
        _ => [pattern(0)?, pattern(1)?],
    };
    Ok(Some(Density {
        time,
        patterns,
        identity: 0,
    }))
}

/// The fields that are for one SRS resource set. With one set in use they are the first ones. With
/// two and a `maxRank` of 2, each has a bit of the first association field
/// [212 Tables 7.3.1.1.2-25A, -36].
fn precoding(request: &Request, config: &PtrsConfig, set: usize) -> Precoding {
    let both = request.srs_indicator >= 2;
    let index = if both { set } else { 0 };
    if let Some(config) = request.configured.filter(|_| request.type1().is_some()) {
        return Precoding {
            ptrs_dmrs: 0,
            ..config.reception.precoding[index]
        };
    }
    let mut own = request.grant.precoding[index];
    if both && (request.format.max_rank).or(request.ue().coding.max_mimo_layers) == Some(2) {
        let bit = request.grant.precoding[0].ptrs_dmrs >> (1 - set) & 1;
        own.ptrs_dmrs = if config.two_ports { 0b11 * bit } else { bit };
    }
    own
}

/// The DM-RS port of each PT-RS port [212 Tables 7.3.1.1.2-25, -26]. The association field has no
/// say where there is no choice.
fn associated_ports(
    request: &Request,
    block: &Block,
    config: &PtrsConfig,
    dmrs_ports: u16,
    set: usize,
) -> Result<[Option<u8>; 2], Error> {
    let of_layer = |layer: u8| each_bit(dmrs_ports).nth(layer.into());
    if !request.is_non_fallback() {
        return Ok([of_layer(0), None]);
    }
    let precoding = precoding(request, config, set);
    let field = precoding.ptrs_dmrs;
    if !config.two_ports {
        require!(
            field < block.layers || block.layers == 1,
            InvalidPtrs,
            "ptrs_dmrs is {}; with {} layers it may be 0 to {}",
            field,
            block.layers,
            block.layers - 1
        );
        return Ok([of_layer(field % block.layers), None]);
    }
    let second = u16::from(port1_layers(request, block.layers, precoding, set)?);
    let first = ((1 << block.layers) - 1) ^ second;
    let pick = |layers, bit: u8| each_bit(layers).take(1 + usize::from(bit)).last();
    Ok([pick(first, field >> 1), pick(second, field & 1)].map(|layer| layer.and_then(of_layer)))
}

/// The layers that share PT-RS port 1, as a mask [214 6.2.3.1].
fn port1_layers(
    request: &Request,
    layers: u8,
    precoding: Precoding,
    set: usize,
) -> Result<u8, Error> {
    let tx_config = request.ue().pusch_config.tx_config;
    let resources = &request.format.srs_resource_sets[set];
    require!(
        tx_config.is_some() && !resources.is_empty(),
        MissingSetting,
        "maxNrofPorts n2 of PT-RS needs txConfig, and an SRS resource set of that usage in srs-Config"
    );
    let is_codebook = tx_config == Some(TxConfig::Codebook);
    let needed = if is_codebook { 1 } else { layers };
    let named = match precoding.srs_resources {
        0 => (1 << needed) - 1,
        mask => u16::from(mask),
    };
    require!(
        named.count_ones() == needed.into() && named >> resources.len() == 0,
        InvalidPtrs,
        "srs_resources must name {} of the set's {} resource(s)",
        needed,
        resources.len()
    );
    if !is_codebook {
        let ports = each_bit(named).map(|index| resources[usize::from(index)].ptrs_port);
        return Ok(ports.zip(0..).map(|(port, layer)| port << layer).sum());
    }
    let ports = resources[named.ilog2() as usize].ports;
    let by_rank: &[&[u8]] = match ports {
        1 => &[&[0]],
        2 => &PTRS_PORT1_LAYERS_OF_2,
        _ => &PTRS_PORT1_LAYERS_OF_4,
    };
    let by_tpmi = by_rank.get(usize::from(layers - 1));
    let found = by_tpmi.and_then(|masks| masks.get(usize::from(precoding.tpmi)));
    found.copied().ok_or_else(|| {
        refusal!(
            InvalidPtrs,
            "TS 38.211 6.3.1.5 has no precoder of tpmi {} for {} layer(s) on {} SRS port(s)",
            precoding.tpmi,
            layers,
            ports
        )
    })
}

impl Density {
    /// The PT-RS of a transmission on `symbols`, which have no gap. It starts on the first and
    /// comes L symbols after the latest DM-RS or PT-RS [211 6.4.1.2.2].
    pub fn on(&self, symbols: u16, dmrs: u16, set: u8, before: u32) -> Option<Ptrs> {
        let (mut due, mut own) = (0, 0u16);
        for l in each_bit(symbols) {
            let has_dmrs = dmrs >> l & 1 == 1;
            if has_dmrs || l >= due {
                own |= u16::from(!has_dmrs) << l;
                due = l + self.time;
            }
        }
        let mut pattern = self.patterns[usize::from(set)];
        match &mut pattern {
            PtrsPattern::Samples { c_init, .. } => {
                *c_init = reference_seed(before + own.trailing_zeros(), self.identity, 0, 0);
            }
            // A transmission of L symbols or fewer has none [214 6.2.3.1].
            PtrsPattern::Subcarriers { .. } if symbols.count_ones() <= self.time.into() => own = 0,
            PtrsPattern::Subcarriers { .. } => {}
        }
        (own != 0).then_some(Ptrs::new(own, self.time, pattern))
    }
}

/// Reports where an occasion's PT-RS lies.
pub(super) fn explain(ptrs: &Ptrs, prbs: u16, trace: &mut impl Trace) {
    step!(
        trace,
        "211 6.4.1.2.2",
        "PT-RS takes {} resource elements from each of symbol(s) {}{}",
        ptrs.per_symbol(prbs),
        Symbols(ptrs.symbols),
        match ptrs.pattern {
            PtrsPattern::Samples { c_init, .. } => format!(", with c_init = {c_init}"),
            PtrsPattern::Subcarriers { ports, .. } => (ports.iter().flatten())
                .map(|port| format!(
                    ", on subcarrier {} for DM-RS port {}",
                    port.subcarrier, port.dmrs_port
                ))
                .collect(),
        }
    );
}
