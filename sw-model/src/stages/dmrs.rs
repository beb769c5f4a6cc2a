//! Layers, DM-RS ports and DM-RS positions [214 6.2.2; 212 7.3.1.1.2; 211 6.4.1.1.3].

use super::frequency::{Hopping, Prbs};
use super::mcs::Mcs;
use super::request::Request;
use super::time_domain::Symbols;
use crate::prepared::{Positions, positions};
use crate::tables::{PORTS_TRANSFORM_PRECODED, PORTS_TYPE1, PORTS_TYPE2, PortsRow};
use crate::trace::Trace;
use crate::{DmrsConfig, DmrsType, Error, Grant, MappingType, Ports, RepetitionType, numerology};

const STAGE: &str = "dmrs";

/// The DM-RS of a PUSCH.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dmrs {
    pub config: DmrsConfig,
    pub layers: u8,
    pub ports: PortsRow,
    pub n_scid: Option<u8>,
    /// The DM-RS symbols of an uncut repetition, counted from its first symbol.
    pub positions: u16,
    /// How many they are.
    count: u8,
}

impl Dmrs {
    /// The subcarriers of a PRB that carry no data in a DM-RS symbol.
    #[inline]
    fn subcarriers(&self) -> u8 {
        let per_group = match self.config.dmrs_type {
            DmrsType::Type1 => 6,
            DmrsType::Type2 => 4,
        };
        self.ports.cdm_groups * per_group
    }

    /// N_DMRS: the resource elements of a PRB that carry no data [214 6.1.4.2].
    #[inline]
    pub fn resource_elements(&self) -> u8 {
        self.count * self.subcarriers()
    }

    /// Whether the PUSCH's first symbol has nothing but DM-RS.
    #[inline]
    pub fn fills_first_symbol(&self) -> bool {
        self.positions & 1 == 1 && self.subcarriers() == 12
    }

    /// The DM-RS symbols of an actual repetition of Type B, counted from its first symbol.
    #[inline]
    pub fn of_actual_repetition(&self, length: u8) -> Option<u16> {
        positions(
            MappingType::B,
            0,
            length,
            self.config.additional_position,
            self.ports.front_load_symbols,
        )
    }
}

/// The stage.
#[inline(always)]
pub(super) fn dmrs(
    request: &Request,
    symbols: &Symbols,
    prbs: &Prbs,
    mcs: &Mcs,
    trace: &mut impl Trace,
) -> Result<Dmrs, Error> {
    let layers = if request.is_non_fallback() {
        request.grant.layers
    } else {
        1
    };
    if layers > 1 {
        check_layers(request, symbols, layers, mcs.transform_precoding)?;
    }
    let intra_slot = prbs.hopping == Hopping::IntraSlot;
    let config = config(request, symbols.mapping_type, trace);
    require!(
        !mcs.transform_precoding || config.dmrs_type == DmrsType::Type1,
        InvalidAntennaPorts,
        "dmrs-Type is type2; transform precoding needs type 1"
    );
    let (ports, n_scid) = if request.is_non_fallback() {
        indicated_ports(request.grant, config, mcs)?
    } else {
        (
            fallback_ports(request, config, symbols.length, mcs.transform_precoding),
            None,
        )
    };
    step!(
        trace,
        "212 7.3.1.1.2",
        "{layers} layer(s), {} CDM group(s) without data, {} front-load symbol(s){}",
        ports.cdm_groups,
        ports.front_load_symbols,
        match ports.ports {
            0 => String::new(),
            mask => format!(", port(s) {}", numerology::Symbols(mask)),
        }
    );

    require!(
        !intra_slot || ports.front_load_symbols == 1,
        InvalidDmrs,
        "intra-slot hopping has no positions for double-symbol DM-RS"
    );
    let column = if intra_slot {
        2
    } else {
        ports.front_load_symbols - 1
    };
    let Positions {
        mask: positions,
        count,
    } = symbols.allocation.dmrs[usize::from(column)];
    require!(
        count > 0,
        InvalidDmrs,
        "TS 38.211 6.4.1.1.3 has no positions for this mapping type and hopping with L = {}, {} front-load symbol(s), dmrs-AdditionalPosition pos{} and dmrs-TypeA-Position pos{}",
        symbols.length,
        ports.front_load_symbols,
        config.additional_position,
        request.cell.dmrs_type_a_position
    );
    step!(
        trace,
        "211 6.4.1.1.3",
        "DM-RS is on symbol(s) {}, counted from the PUSCH's first{}",
        numerology::Symbols(positions),
        if intra_slot {
            ", by the table for intra-slot hopping"
        } else {
            ""
        }
    );
    Ok(Dmrs {
        config,
        layers,
        ports,
        n_scid,
        positions,
        count,
    })
}

/// The ports of DCI 0_1 or 0_2, and the n_SCID that they may give.
#[inline(always)]
fn indicated_ports(
    grant: &Grant,
    config: DmrsConfig,
    mcs: &Mcs,
) -> Result<(PortsRow, Option<u8>), Error> {
    let (layers, precoded) = (grant.layers, mcs.transform_precoding);
    match grant.ports {
        Ports::Field(value) => antenna_ports(value, config, layers, mcs),
        Ports::Groups {
            cdm_groups,
            dmrs_length,
        } => Ok((
            stated_groups(cdm_groups, dmrs_length, config, layers, precoded)?,
            None,
        )),
    }
}

/// The transmissions that are limited to one layer [211 6.3.1.4; 214 6.1.2.1].
#[inline]
fn check_layers(
    request: &Request,
    symbols: &Symbols,
    layers: u8,
    transform_precoding: bool,
) -> Result<(), Error> {
    require!(
        !transform_precoding,
        InvalidLayers,
        "layers is {}; transform precoding allows 1",
        layers
    );
    match request.repetition_type {
        RepetitionType::A => require!(
            symbols.repetitions == 1 && symbols.slots_per_block == 1,
            InvalidLayers,
            "layers is {}; a PUSCH over several slots (N = {}, K = {}) allows 1",
            layers,
            symbols.slots_per_block,
            symbols.repetitions
        ),
        RepetitionType::B => require!(
            !request.ue().pusch_config.bundling.enabled,
            InvalidLayers,
            "layers is {}; repetition Type B with DM-RS bundling allows 1",
            layers
        ),
    }
    Ok(())
}

/// The DM-RS configuration in force [214 6.2.2].
#[inline(always)]
fn config(request: &Request, mapping_type: MappingType, trace: &mut impl Trace) -> DmrsConfig {
    let (config, why) = request.scheme.dmrs[mapping_type as usize];
    step!(
        trace,
        "214 6.2.2",
        "type {} with dmrs-AdditionalPosition pos{}, by {why}",
        config.dmrs_type as u8 + 1,
        config.additional_position
    );
    config
}

/// The ports of a grant with no antenna ports field [214 6.2.2].
#[inline]
fn fallback_ports(
    request: &Request,
    config: DmrsConfig,
    length: u8,
    transform_precoding: bool,
) -> PortsRow {
    if request.msga.is_some() {
        return PortsRow {
            cdm_groups: 2,
            front_load_symbols: config.max_length,
            ports: 0,
        };
    }
    let cdm_groups = match config.dmrs_type {
        _ if length <= 2 && !transform_precoding => 1,
        DmrsType::Type1 => 2,
        DmrsType::Type2 => 3,
    };
    PortsRow {
        cdm_groups,
        front_load_symbols: 1,
        ports: 1,
    }
}

/// The antenna ports field, and the n_SCID that it may give [212 Tables 7.3.1.1.2-6 to -23].
#[inline(always)]
fn antenna_ports(
    value: u8,
    config: DmrsConfig,
    layers: u8,
    mcs: &Mcs,
) -> Result<(PortsRow, Option<u8>), Error> {
    let rows = match config.dmrs_type {
        _ if mcs.transform_precoding => PORTS_TRANSFORM_PRECODED,
        DmrsType::Type1 => PORTS_TYPE1[usize::from(layers - 1)],
        DmrsType::Type2 => PORTS_TYPE2[usize::from(layers - 1)],
    };
    let allowed = |row: &&PortsRow| row.front_load_symbols <= config.max_length;
    let Some(&row) = rows.get(usize::from(value)).filter(allowed) else {
        return Err(refusal!(
            InvalidAntennaPorts,
            "antenna_ports is {}; with {} layer(s) and this DM-RS configuration it may be 0 to {}",
            value,
            layers,
            rows.iter().filter(allowed).count() - 1
        ));
    };
    if mcs.qm == 1 && config.uplink_transform_precoding {
        let n_scid = row.ports.trailing_zeros() as u8 % 2;
        return Ok((
            PortsRow {
                ports: row.ports >> n_scid,
                ..row
            },
            Some(n_scid),
        ));
    }
    Ok((row, None))
}

/// Checks CDM groups and front-load symbols that are given in place of the field.
#[inline(always)]
fn stated_groups(
    cdm_groups: u8,
    front_load_symbols: u8,
    config: DmrsConfig,
    layers: u8,
    transform_precoding: bool,
) -> Result<PortsRow, Error> {
    require!(
        cdm_groups <= 2 || config.dmrs_type == DmrsType::Type2,
        InvalidAntennaPorts,
        "cdm_groups is {}; DM-RS type 1 has 2",
        cdm_groups
    );
    require!(
        front_load_symbols <= config.max_length,
        InvalidAntennaPorts,
        "dmrs_length is 2, which needs maxLength len2"
    );
    require!(
        cdm_groups == 2 || !transform_precoding,
        InvalidAntennaPorts,
        "cdm_groups is {}; transform precoding needs 2",
        cdm_groups
    );
    let ports = 2 * cdm_groups * front_load_symbols;
    require!(
        layers <= ports,
        InvalidAntennaPorts,
        "layers is {}; {} CDM group(s) of {} symbol(s) have {} ports",
        layers,
        cdm_groups,
        front_load_symbols,
        ports
    );
    Ok(PortsRow {
        cdm_groups,
        front_load_symbols,
        ports: 0,
    })
}
