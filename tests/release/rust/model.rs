//! The released items of `pusch-model`.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use pusch_model::tables::{
    DEFAULT_TDRA_A, DELTA, DMRS_DOUBLE, DMRS_HOPPING, DMRS_SINGLE, DefaultRow, J, MCS_TABLES,
    McsRow, N1, N2, PORTS_TRANSFORM_PRECODED, PORTS_TYPE1, PORTS_TYPE2, PortsRow, Positions,
    SMALL_TBS,
};
use pusch_model::{
    Block, Bundle, Bundling, Bwp, CaSlotOffset, Capabilities, Cell, Channel, Collision,
    CollisionCause, Command, ConfigError, ConfiguredGrant, Coreset0, CpExtension, CsiReportConfig,
    Dispatcher, DmrsConfig, DmrsType, Downlink, Error, ErrorCode, Event, EventKind, FormatConfig,
    Frequency, Grant, GrantKind, HalfDuplexCa, HoppingMode, IdlePeriods, Input,
    InvalidSymbolPattern, MappingPattern, MappingType, McsTable, McsTableSetting, MsgAConfig,
    MsgAOccasion, MsgAResource, Occasion, Omission, PdschAllocation, PdschConfig, PeriodicSymbols,
    Ports, Pucch, PucchConfig, Pusch, PuschConfig, Rbgs, RepetitionType, Resolution, Resolver,
    ResourceAllocation, RntiType, RrcGrant, RvSequence, SearchSpace, Size, SlotMaps, SlotMasks,
    SlotReport, SlotTime, Slots, Ssb, SsbCase, StartingOffsets, Step, SubcarrierSpacing,
    SupplementaryUplink, SupplementaryUplinkCommon, TbsInput, TddCommon, TddPattern, TddSlot,
    TdraAllocation, TdraRow, Transmission, TypeB, Uci, Ue, Warning, WarningCode,
};

use super::{Auto, Data, Plain};

implements! { Block: Plain }
fields! { Block =>
    channel: Channel, supplementary_uplink: bool, uci: Option<Uci>, pusch: u8, harq: Option<u8>,
    ndi: bool, mcs_table: McsTable, mcs: u8, qm: u8, rate_x2048: Option<u16>, layers: u8,
    transform_precoding: bool, size: Option<Size>, slots_per_block: u8, repetitions: u8,
    mapping_type: MappingType, repetition_type: RepetitionType, dmrs_type: DmrsType, cdm_groups: u8,
    dmrs_length: u8, dmrs_ports: u16, n_scid: Option<u8>, rbgs: Option<Rbgs>,
    interlaces: Option<u16>, hop_gap: u8, release: bool, ue_selects: bool,
}
functions! { Block =>
    carrier(&Block, &Cell, Option<&Ue>) -> (Cell, Option<Ue>);
    is_model_only(&Block) -> bool;
}

implements! { Bundle: Data }
fields! { Bundle =>
    id: u64, rnti: u16, configured_grant: u8, time: SlotTime, after_inputs: usize,
    activation: Option<usize>, result: Result<Pusch, Error>,
}

implements! { Bundling: Plain }
fields! { Bundling =>
    enabled: bool, window_length: Option<u8>, window_restart: bool, hopping_interval: Option<u8>,
}

implements! { Bwp: Data, Default }
fields! { Bwp =>
    start: u16, size: u16, scs: SubcarrierSpacing, extended_cp: bool, rb_sets: Vec<(u16, u16)>,
}
functions! { Bwp => new(u16, u16, SubcarrierSpacing) -> Bwp; symbols_per_slot(&Bwp) -> u8; }

implements! { CaSlotOffset: Plain }
fields! { CaSlotOffset => scs: SubcarrierSpacing, slots: i8 }
functions! { CaSlotOffset => new(SubcarrierSpacing, i8) -> CaSlotOffset; }

implements! { Capabilities: Plain }
fields! { Capabilities =>
    max_bundling_duration: Option<u8>, bundling_non_back_to_back: bool, bundling_restart: bool,
    switching_period_us: u8, switching_period_2t_us: u8,
}

implements! { Cell: Data, Default }
fields! { Cell =>
    initial_uplink_bwp: Bwp, common_tdra_list: Vec<TdraRow>, dmrs_type_a_position: u8,
    unpaired: bool, fr2: bool, shared_spectrum: bool, tdd: Option<TddCommon>, ssb: Option<Ssb>,
    coreset0: Option<Coreset0>, pdcch_scs: Option<SubcarrierSpacing>, msg3_transform_precoder: bool,
    msg3_repetitions: [u8; 4], msg3_repetition_mcs: [u8; 8], msga: MsgAConfig,
    cell_specific_koffset: u16, use_interlace: bool, idle_periods: Option<IdlePeriods>,
    pdsch_tdra_list: Vec<PdschAllocation>, supplementary_uplink: Option<SupplementaryUplinkCommon>,
    seed: u32,
}
functions! { Cell =>
    new(Bwp) -> Cell;
    is_unpaired(&Cell) -> bool;
    is_fr2(&Cell) -> bool;
    validate(&Cell) -> Result<(), ConfigError>;
}

implements! { Channel: Plain, PartialOrd, Ord, Hash }
variants! { Channel => Pusch = 0, Pucch = 1, Pdsch = 2 }
functions! { Channel => name(Channel) -> &'static str; }

implements! { Collision: Data, Copy }
fields! { Collision =>
    rnti: u16, grant: Option<usize>, channel: Channel, supplementary_uplink: bool, time: SlotTime,
    symbols: u16, cause: CollisionCause,
}

implements! { CollisionCause: Data, Copy, PartialOrd, Ord, Hash }
variants! { CollisionCause =>
    PucchPriority = 0, RepeatedPucch = 1, SchedulingRequest = 2, Pusch = 3, Pdsch = 4,
    SwitchingGap = 5, SecondSwitch = 6, Interruption = 7,
}
functions! { CollisionCause =>
    cancels(CollisionCause) -> bool;
    summary(CollisionCause) -> &'static str;
}

implements! { Command: Data, Copy }
cases! { Command =>
    Cancel { rnti: u16, symbols: u16 }, TimingAdvance { rnti: u16 },
    EndBundle { rnti: u16, harq: u8, symbol: u8 }, Release { rnti: u16 },
}
functions! { Command => rnti(Command) -> u16; }

implements! { ConfigError: Data, Display, std::error::Error }
fields! { ConfigError => field: String, problem: String }

implements! { ConfiguredGrant: Data, Default }
fields! { ConfiguredGrant =>
    index: u8, period_symbols: u32, harq_processes: u8, harq_offset: u8, rep_k: u8,
    rep_k_rv: Option<RvSequence>, starting_from_rv0: bool, resource_allocation: ResourceAllocation,
    rbg_size_config2: bool, dmrs: DmrsConfig, mcs_table: McsTableSetting,
    mcs_table_transform_precoder: McsTableSetting, transform_precoder: Option<bool>,
    hopping: Option<HoppingMode>, mapping_pattern: Option<MappingPattern>,
    sequence_offset_for_rv: u8, retransmission_timer: bool, slots: Option<u16>,
    puschs_in_slot: Option<u8>, min_dfi_delay: u16, starting_offsets: StartingOffsets,
    rrc_grant: Option<RrcGrant>,
}

implements! { Coreset0: Plain }
fields! { Coreset0 =>
    control_resource_set_zero: u8, search_space_zero: u8, scs: Option<SubcarrierSpacing>,
    min_channel_bandwidth_40mhz: bool, fr2_2: bool,
}
functions! { Coreset0 => new(u8, u8) -> Coreset0; }

implements! { CpExtension: Plain }
fields! { CpExtension => index: u8, nanoseconds: u32 }

implements! { CsiReportConfig: Data, Default }
fields! { CsiReportConfig =>
    id: u8, slot_offsets: Vec<u8>, slot_offsets_dci0_1: Vec<u8>, slot_offsets_dci0_2: Vec<u8>,
    multiplexing_mode: bool, quantity_none: bool,
}

implements! { Dispatcher: Auto, Clone, Debug }
functions! { Dispatcher =>
    start(&Cell, &[Ue], SlotTime) -> Result<Dispatcher, ConfigError>;
    at_one_numerology(Dispatcher) -> Dispatcher;
    tick_scs(&Cell, &[Ue]) -> SubcarrierSpacing;
    now(&Dispatcher) -> SlotTime;
    resolver(&Dispatcher) -> &Resolver;
    grant<'a>(&'a mut Dispatcher, usize, &Grant) -> &'a Resolution;
    event(&mut Dispatcher, &EventKind) -> Result<(), ConfigError>;
    tick(&mut Dispatcher) -> SlotReport;
}

implements! { DmrsConfig: Plain }
fields! { DmrsConfig =>
    dmrs_type: DmrsType, additional_position: u8, max_length: u8, uplink_transform_precoding: bool,
}
const_functions! { DmrsConfig => new(DmrsType, u8, u8) -> DmrsConfig; }

implements! { DmrsType: Plain, Hash }
all_variants! { DmrsType => Type1 = 0, Type2 = 1 }

implements! { Downlink: Data, Default }
fields! { Downlink =>
    scs: Option<SubcarrierSpacing>, extended_cp: bool,
    common_tdra_list: Option<Vec<PdschAllocation>>, pdsch_config: PdschConfig,
    sps_aggregation_factor: Option<u8>, harq_processes: u8,
}

implements! { Error: Data, Copy, From<ErrorCode>, Display, std::error::Error }
fields! { Error => code: ErrorCode }

implements! { ErrorCode: Data, Copy, PartialOrd, Ord, Hash }
variants! { ErrorCode =>
    UnknownUe = 1, InvalidRntiType = 2, InvalidSlot = 3, InvalidConfiguredGrant = 4,
    InvalidMsgA = 5, InvalidTdraRow = 6, InvalidSliv = 7, InvalidSymbols = 8, InvalidMultiPusch = 9,
    InvalidCsi = 10, K2TooSmall = 11, InvalidKoffset = 12, InvalidRepetition = 13,
    InvalidSymbolPattern = 14, InvalidFdra = 15, InvalidHopping = 16, InvalidPrbCount = 17,
    InvalidLayers = 18, InvalidAntennaPorts = 19, InvalidDmrs = 20, InvalidHarq = 21,
    NoResourceElements = 22, TbomsTooLarge = 23, NoAvailableSlot = 24, InvalidCsiRepetition = 25,
    RepetitionWithoutDmrs = 26, NoEarlierSize = 27, InvalidField = 28, UnsupportedNumerology = 48,
    UnsupportedInterlace = 49, TableFull = 50, TooLate = 51, OtherNumerology = 52,
    InvalidPucch = 64, InvalidPdcch = 65, K0TooSmall = 66, InvalidMultiPdsch = 67,
    NoSupplementaryUplink = 68,
}
constants! { ErrorCode::ALL: &[ErrorCode] }
functions! { ErrorCode => from_number(u8) -> Option<ErrorCode>; }
const_functions! { ErrorCode =>
    number(ErrorCode) -> u8;
    name(ErrorCode) -> &'static str;
    summary(ErrorCode) -> &'static str;
}

implements! { Event: Data }
fields! { Event => time: SlotTime, kind: EventKind }
functions! { Event => new(SlotTime, EventKind) -> Event; }

implements! { EventKind: Data }
cases! { EventKind =>
    Command(a: Command), Configure(a: Box<Ue>),
    DfiAck { rnti: u16, harq: u8, first_symbol: u8, last_symbol: u8 },
    ChannelOccupancy { first_symbol: u8, symbols: u16 },
}
functions! { EventKind => validate(&EventKind, &Cell) -> Result<(), ConfigError>; }

implements! { FormatConfig: Data, Default }
fields! { FormatConfig =>
    tdra_list: Vec<TdraRow>, repetition_type: RepetitionType,
    resource_allocation: ResourceAllocation, mcs_table: McsTableSetting,
    mcs_table_transform_precoder: McsTableSetting, dmrs_mapping_a: DmrsConfig,
    dmrs_mapping_b: DmrsConfig, hopping_type_a: Option<HoppingMode>,
    hopping_type_b: Option<HoppingMode>, hopping_offsets: Vec<u16>,
    invalid_symbol_pattern_indicator: bool, two_srs_resource_sets: bool,
}

implements! { Frequency: Data, Copy }
all_cases! { Frequency => Field(a: u32), Prbs { start: u16, count: u16, hop_index: u8 } }

implements! { Grant: Plain }
fields! { Grant =>
    kind: GrantKind, rnti: u16, rnti_type: RntiType, search_space: SearchSpace, sfn: u16, slot: u16,
    last_symbol: u8, tdra: u8, frequency: Frequency, rb_set: u8, mcs: u8, hopping: bool, rv: u8,
    ndi: u8, harq: u8, invalid_symbol_pattern: bool, layers: u8, ports: Ports,
    msg3_repetition: bool, ul_sch: bool, csi_reports: u64, recurrence: bool, srs_resource_set: u8,
    minimum_k2_index: u8, msga_occasion: MsgAOccasion, msga_group_b: bool,
    configured_grant_index: Option<u8>, supplementary_uplink: bool, pucch: Pucch, first_symbol: u8,
    linked_pdcch: Option<(u8, u8)>, si_message: bool,
}
functions! { Grant =>
    new(GrantKind, u16, u16, u16) -> Grant;
    is_model_only(&Grant) -> bool;
    is_dci(&Grant) -> bool;
    is_random_access(&Grant) -> bool;
    set_rar_bits(&mut Grant, u32, bool);
    validate(&Grant) -> Result<(), ConfigError>;
}

implements! { GrantKind: Plain, Hash }
variants! { GrantKind =>
    Dci0_0 = 0, Dci0_1 = 1, Dci0_2 = 2, Rar = 3, FallbackRar = 4, MsgA = 5, Pucch = 6, Dci1_0 = 7,
    Dci1_1 = 8, Dci1_2 = 9,
}
functions! { GrantKind => channel(GrantKind) -> Channel; }

implements! { HalfDuplexCa: Data, Default }
fields! { HalfDuplexCa =>
    other_cell_ssbs: Vec<Ssb>, reference_tdd: Option<TddCommon>,
    reference_tdd_dedicated: Vec<TddSlot>, reference_receptions: Vec<PeriodicSymbols>,
}

implements! { HoppingMode: Data, Copy, Hash }
all_variants! { HoppingMode => IntraSlot = 0, InterSlot = 1, InterRepetition = 2 }

implements! { IdlePeriods: Plain }
fields! { IdlePeriods => period_us: u16, offset_symbols: u16 }
functions! { IdlePeriods => new(u16, u16) -> IdlePeriods; }

implements! { Input: Data }
cases! { Input =>
    Grant { id: usize, grant: Grant, results: Vec<Result<Pusch, Error>> }, Configure(a: Box<Ue>),
    Command { command: Command, derived: bool },
}

implements! { InvalidSymbolPattern: Data, Default }
fields! { InvalidSymbolPattern => symbols: Vec<bool>, periodicity_and_pattern: Vec<bool> }

implements! { MappingPattern: Data, Copy, Hash }
all_variants! { MappingPattern => Cyclic = 0, Sequential = 1 }

implements! { MappingType: Plain, Hash }
all_variants! { MappingType => A = 0, B = 1 }

implements! { McsTable: Plain, Hash }
all_variants! { McsTable => Qam64 = 0, Qam256 = 1, Qam64LowSe = 2, TpQam64 = 3, TpQam64LowSe = 4 }
constants! { McsTable::ALL: [McsTable; 5] }
const_functions! { McsTable =>
    name(McsTable) -> &'static str;
    rows(McsTable) -> &'static [McsRow; 32];
}

implements! { McsTableSetting: Plain, Hash }
all_variants! { McsTableSetting => Qam64 = 0, Qam256 = 1, Qam64LowSe = 2 }

implements! { MsgAConfig: Data, Default }
fields! { MsgAConfig =>
    group_a: Option<MsgAResource>, group_b: Option<MsgAResource>, transform_precoder: Option<bool>,
}

implements! { MsgAOccasion: Plain }
all_fields! { MsgAOccasion => slot: u8, time: u8, frequency: u8 }

implements! { MsgAResource: Data, Default }
fields! { MsgAResource =>
    mcs: u8, slots: u8, occasions_per_slot: u8, time_domain_offset: u8, time_domain_allocation: u8,
    sliv: Option<u8>, mapping_type: Option<MappingType>, guard_period: u8, guard_band: u8,
    frequency_start: u16, prbs: u8, occasions_fdm: u8, intra_slot_hopping: bool, hopping_bits: u8,
    first_interlace: u8, interlaces: u8, dmrs_additional_position: u8, dmrs_length: u8,
}

implements! { Occasion: Plain }
fields! { Occasion =>
    sfn: u16, slot: u16, start: u8, length: u8, nominal: u8, rv: u8, prb_start: u16, prb_count: u16,
    hop2_prb_start: Option<u16>, dmrs: u16, window: Option<u16>, window_first: bool,
    omitted: Option<Omission>, srs_resource_set: u8, csi: bool, may_start: bool,
    spatial_setting: Option<u8>,
}

implements! { Omission: Data, Copy, Hash }
variants! { Omission =>
    Downlink = 1, Ssb = 2, SingleSymbol = 3, Segmented = 4, Cancelled = 5, Ended = 6, Uplink = 64,
}
constants! { Omission::ALL: &[Omission] }
functions! { Omission => name(Omission) -> &'static str; }

implements! { PdschAllocation: Plain }
fields! { PdschAllocation => k0: u8, mapping_type: MappingType, sliv: u8, repetitions: Option<u8> }
functions! { PdschAllocation => new(u8, MappingType, u8) -> PdschAllocation; }

implements! { PdschConfig: Data, Default }
fields! { PdschConfig =>
    tdra_list: Vec<PdschAllocation>, tdra_list_dci1_2: Vec<PdschAllocation>,
    multi_pdsch_tdra_list: Vec<Vec<PdschAllocation>>, aggregation_factor: Option<u8>,
    minimum_k0: Vec<u8>, reference_of_sliv_dci1_2: bool,
}

implements! { PeriodicSymbols: Plain }
fields! { PeriodicSymbols => period_slots: u16, offset_slots: u16, symbols: u16 }
functions! { PeriodicSymbols => new(u16, u16, u16) -> PeriodicSymbols; }

implements! { Ports: Data, Copy }
all_cases! { Ports => Field(a: u8), Groups { cdm_groups: u8, dmrs_length: u8 } }

implements! { Pucch: Plain }
fields! { Pucch =>
    uci: Uci, csi_priority: u16, sps: bool, subslot: Option<u8>, start: u8, length: u8,
    format_slots: u8, resource_slots: Option<u8>, prb_start: u16, prb_count: u8,
    second_hop_prb: Option<u16>, inter_slot_hopping: bool, intra_slot_hopping: bool,
    two_spatial_settings: bool,
}

implements! { PucchConfig: Plain }
fields! { PucchConfig =>
    subslot_length: Option<u8>, mapping_pattern: Option<MappingPattern>, bundling: Bundling,
}

implements! { Pusch: Data, Default }
fields! { Pusch => block: Block, occasions: Vec<Occasion>, warnings: Vec<Warning> }

implements! { PuschConfig: Data, Default }
fields! { PuschConfig =>
    dci0_1: FormatConfig, dci0_2: FormatConfig, tdra_list: Vec<TdraRow>,
    multi_pusch_tdra_list: Vec<TdraRow>, aggregation_factor: Option<u8>,
    available_slot_counting: bool, transform_precoder: Option<bool>, tp_pi2_bpsk: bool,
    rbg_size_config2: bool, type1_granularity_dci0_2: Option<u8>,
    invalid_symbol_pattern: Option<InvalidSymbolPattern>, switching_symbols: u8,
    minimum_k2: Vec<u8>, mapping_pattern: Option<MappingPattern>, sequence_offset_for_rv: u8,
    bundling: Bundling,
}

implements! { Rbgs: Plain }
all_fields! { Rbgs => bitmap: u32, size: u8 }

implements! { RepetitionType: Plain, Hash }
all_variants! { RepetitionType => A = 0, B = 1 }

implements! { Resolution: Auto, Clone, Debug, Default }
functions! { Resolution =>
    first(&Resolution) -> Result<&Pusch, &Error>;
    to_vec(&Resolution) -> Vec<Result<Pusch, Error>>;
}
fn resolution_iter(this: &Resolution) -> impl ExactSizeIterator<Item = Result<&Pusch, &Error>> {
    Resolution::iter(this)
}

implements! { Resolver: Auto, Clone, Debug }
functions! { Resolver =>
    new(&Cell, &[Ue]) -> Result<Resolver, ConfigError>;
    cell(&Resolver) -> &Cell;
    ue(&Resolver, u16) -> Option<&Ue>;
    slot_maps(&Resolver, u16) -> &SlotMaps;
    configure(&mut Resolver, &Ue) -> Result<(), ConfigError>;
    release(&mut Resolver, u16);
    resolve<'a>(&'a mut Resolver, &Grant) -> &'a Resolution;
    explain<'a>(&'a mut Resolver, &Grant) -> (Vec<Step>, &'a Resolution);
    encode_fdra(&Resolver, &Grant) -> Result<u32, Error>;
    type_b(&Resolver, &Grant) -> Option<TypeB>;
    configured_type_b(&Resolver, u16, u8) -> Option<TypeB>;
    configured_grant_index(&Resolver, &Grant) -> Option<u8>;
    type1_refusal(&Resolver, u16, u8) -> Option<Error>;
    grant_scs(&Resolver, &Grant) -> SubcarrierSpacing;
}

implements! { ResourceAllocation: Plain, Hash }
all_variants! { ResourceAllocation => Type0 = 0, Type1 = 1, DynamicSwitch = 2 }

implements! { RntiType: Plain, Hash }
variants! { RntiType => C = 0, McsC = 1, Cs = 2, Tc = 3, SpCsi = 4, Si = 5, P = 6, Ra = 7 }

implements! { RrcGrant: Data, Default }
fields! { RrcGrant =>
    time_domain_offset: u16, time_reference_sfn: u16, tdra: u8, fdra: u32, antenna_port: u8,
    layers: u8, mcs: u8, hopping_offset: Option<u16>, repetition_type: RepetitionType,
    hopping_type_b: Option<HoppingMode>, two_srs_resource_sets: bool,
}

implements! { RvSequence: Data, Copy, Hash }
all_variants! { RvSequence => S0231 = 0, S0303 = 1, S0000 = 2 }

implements! { SearchSpace: Plain, Hash }
all_variants! { SearchSpace => Ue = 0, Common = 1, Coreset0 = 2 }

implements! { Size: Plain, Hash }
fields! { Size => tbs: u32, base_graph: u8, code_blocks: u16 }
const_functions! { Size => new(u32, u8, u16) -> Size; }

implements! { SlotMaps: Data }
functions! { SlotMaps =>
    new(&Cell, Option<&Ue>) -> Result<SlotMaps, ConfigError>;
    slots(&SlotMaps) -> &[SlotMasks];
    at(&SlotMaps, u32) -> &SlotMasks;
}

implements! { SlotMasks: Plain, Hash }
fields! { SlotMasks =>
    common_downlink: u16, common_uplink: u16, downlink: u16, uplink: u16, switching: u16, idle: u16,
    ssb: u16, ssb_guard: u16, coreset0: u16, other_cells: u16, reference_cell: u16,
}

implements! { SlotReport: Data, Default }
fields! { SlotReport =>
    time: SlotTime, inputs: Vec<Input>, collisions: Vec<Collision>,
    transmissions: Vec<Transmission>, bundles: Vec<Bundle>,
}

implements! { SlotTime: Plain, PartialOrd, Ord, Hash, Display }
all_fields! { SlotTime => sfn: u16, slot: u16 }
const_functions! { SlotTime =>
    new(u16, u16) -> SlotTime;
    from_count(u64, SubcarrierSpacing) -> SlotTime;
    count(SlotTime, SubcarrierSpacing) -> u32;
}

implements! { Slots: Auto, Clone, Debug, Iterator<Item = SlotReport> }
functions! { Slots =>
    at_one_numerology(Slots) -> Slots;
    unused_grants(&Slots) -> Vec<usize>;
    unused_events(&Slots) -> Vec<usize>;
}

implements! { Ssb: Data, Default }
fields! { Ssb =>
    case: SsbCase, positions: u64, period_ms: u8, offset_ms: u8, position_qcl: Option<u8>,
    discovery_window_us: u16,
}
functions! { Ssb => new(SsbCase, u64, u8) -> Ssb; }

implements! { SsbCase: Plain, PartialOrd, Ord }
all_variants! { SsbCase => A = 0, B = 1, C = 2, D = 3, E = 4, F = 5, G = 6 }
functions! { SsbCase => scs(SsbCase) -> SubcarrierSpacing; }

implements! { StartingOffsets: Data, Default }
fields! { StartingOffsets =>
    full_inside: Vec<u8>, full_outside: Vec<u8>, partial_inside: Option<u8>,
    partial_outside: Option<u8>,
}

implements! { Step: Data }
fields! { Step => stage: &'static str, clause: &'static str, text: String }

implements! { SubcarrierSpacing: Plain, PartialOrd, Ord, Hash }
all_variants! { SubcarrierSpacing =>
    KHz15 = 0, KHz30 = 1, KHz60 = 2, KHz120 = 3, KHz240 = 4, KHz480 = 5, KHz960 = 6,
}
constants! { SubcarrierSpacing::ALL: [SubcarrierSpacing; 7] }
const_functions! { SubcarrierSpacing =>
    mu(SubcarrierSpacing) -> u8;
    khz(SubcarrierSpacing) -> u16;
    slots_per_frame(SubcarrierSpacing) -> u32;
    slots_per_wrap(SubcarrierSpacing) -> u32;
}

implements! { SupplementaryUplink: Data, Default }
fields! { SupplementaryUplink =>
    uplink_bwp: Option<Bwp>, common_tdra_list: Option<Vec<TdraRow>>, pusch_config: PuschConfig,
    pucch_config: PucchConfig, x_overhead: u8, switching_period_location: Option<bool>,
}

implements! { SupplementaryUplinkCommon: Data, Default }
fields! { SupplementaryUplinkCommon =>
    initial_uplink_bwp: Bwp, common_tdra_list: Vec<TdraRow>, msg3_transform_precoder: bool,
}

implements! { TbsInput: Plain }
fields! { TbsInput =>
    mcs_table: McsTable, mcs: u8, pi2_bpsk: bool, prbs: u16, symbols: u8, dmrs_re_per_prb: u8,
    x_overhead: u8, layers: u8, slots: u8,
}

implements! { TddCommon: Data, Default }
fields! { TddCommon =>
    reference_scs: SubcarrierSpacing, pattern1: TddPattern, pattern2: Option<TddPattern>,
}
functions! { TddCommon => new(SubcarrierSpacing, TddPattern) -> TddCommon; }

implements! { TddPattern: Plain }
fields! { TddPattern =>
    period_us: u16, downlink_slots: u16, downlink_symbols: u8, uplink_slots: u16,
    uplink_symbols: u8,
}
functions! { TddPattern => new(u16, (u16, u8), (u16, u8)) -> TddPattern; }

implements! { TddSlot: Plain }
fields! { TddSlot => slot_index: u16, downlink_symbols: u8, uplink_symbols: u8 }
functions! { TddSlot => new(u16, u8, u8) -> TddSlot; }

implements! { TdraAllocation: Plain }
fields! { TdraAllocation =>
    mapping_type: Option<MappingType>, sliv: Option<u8>, start_symbol: Option<u8>,
    length: Option<u8>, repetitions: Option<u8>, slots_tboms: Option<u8>, extended_k2: Option<u8>,
}
functions! { TdraAllocation =>
    type_a(MappingType, u8) -> TdraAllocation;
    type_b(u8, u8, u8) -> TdraAllocation;
}

implements! { TdraRow: Data, Default }
fields! { TdraRow => k2: Option<u8>, allocations: Vec<TdraAllocation> }
functions! { TdraRow => new(Option<u8>, TdraAllocation) -> TdraRow; }

implements! { Transmission: Plain }
fields! { Transmission =>
    rnti: u16, grant: Option<usize>, configured_grant: Option<u8>, bundle: Option<u64>,
    block: Block, occasion: Occasion, bundle_first: bool, bundle_last: bool, window_last: bool,
    cp_extension: Option<CpExtension>,
}
fn transmission_order(this: &Transmission) -> impl Ord + use<> {
    Transmission::order(this)
}

implements! { TypeB: Data }
fields! { TypeB => slot: SlotTime, start: u8, length: u8, repetitions: u8 }
functions! { TypeB => invalid_symbols(&TypeB, SlotTime) -> u16; }

implements! { Uci: Plain, PartialOrd, Ord, Hash }
variants! { Uci => HarqAck = 0, Sr = 1, Csi = 2 }
functions! { Uci => name(Uci) -> &'static str; }

implements! { Ue: Data, Default }
fields! { Ue =>
    rnti: u16, mcs_c_rnti: Option<u16>, cs_rnti: Option<u16>, uplink_bwp: Option<Bwp>,
    common_tdra_list: Option<Vec<TdraRow>>, pusch_config: PuschConfig, x_overhead: u8,
    harq_processes: u8, tdd_dedicated: Vec<TddSlot>, configured_grants: Vec<ConfiguredGrant>,
    csi_reports: Vec<CsiReportConfig>, half_duplex: bool, additional_ssbs: Vec<Ssb>,
    half_duplex_ca: Option<HalfDuplexCa>, idle_periods: Option<IdlePeriods>, use_interlace: bool,
    ca_slot_offset: Option<CaSlotOffset>, pdcch_ca_slot_offset: Option<CaSlotOffset>,
    differential_koffset: u8, scaled_dci0_0: bool, pucch_config: PucchConfig, downlink: Downlink,
    supplementary_uplink: Option<Box<SupplementaryUplink>>, switching_period_location: Option<bool>,
    switching_2t_mode: bool, capabilities: Capabilities,
}
functions! { Ue =>
    downlink_numerology(&Ue, &Cell) -> (SubcarrierSpacing, bool);
    new(u16) -> Ue;
    active_bwp<'a>(&'a Ue, &'a Cell) -> &'a Bwp;
    validate(&Ue, &Cell) -> Result<(), ConfigError>;
}

implements! { Warning: Data, Copy, Display }
fields! { Warning => code: WarningCode }

implements! { WarningCode: Data, Copy, PartialOrd, Ord, Hash }
variants! { WarningCode =>
    PreparationTime = 1, Msg3MinimumTime = 2, DciWithoutDownlink = 3, NothingSent = 4,
    FallbackSize = 5, MsgAOccasion = 6,
}
constants! { WarningCode::ALL: &[WarningCode] }
functions! { WarningCode => from_number(u8) -> Option<WarningCode>; }
const_functions! { WarningCode =>
    number(WarningCode) -> u8;
    name(WarningCode) -> &'static str;
    summary(WarningCode) -> &'static str;
}

implements! { DefaultRow: Data, Copy }
all_fields! { DefaultRow =>
    mapping_type: MappingType, k2_above_j: u8, start: u8, length: u8, length_extended_cp: u8,
}

implements! { McsRow: Data, Copy }
all_cases! { McsRow => Rate(a: u8, b: u16), RateOverQ(a: u16), Reserved(a: u8), ReservedQ }
const_functions! { McsRow => get(McsRow, bool) -> (u8, Option<u16>); }

implements! { PortsRow: Data, Copy }
all_fields! { PortsRow => cdm_groups: u8, front_load_symbols: u8, ports: u16 }

same_type! { pusch_model::tables::McsTable = McsTable }
same_type! { Positions = Option<u16> }
constants! {
    DEFAULT_TDRA_A: [DefaultRow; 16],
    DELTA: [u8; 7],
    DMRS_DOUBLE: [[[Positions; 2]; 15]; 2],
    DMRS_HOPPING: [[[[u16; 2]; 2]; 8]; 3],
    DMRS_SINGLE: [[[Positions; 4]; 15]; 2],
    J: [u8; 7],
    MCS_TABLES: [[McsRow; 32]; 5],
    N1: [u16; 7],
    N2: [u16; 7],
    PORTS_TRANSFORM_PRECODED: &[PortsRow],
    PORTS_TYPE1: [&[PortsRow]; 4],
    PORTS_TYPE2: [&[PortsRow]; 4],
    SMALL_TBS: [u16; 93],
}
functions! { pusch_model =>
    slots(&Cell, &[Ue], &[Grant], &[Event], SlotTime, SlotTime) -> Result<Slots, ConfigError>;
    tbs(&TbsInput) -> Result<Size, Error>;
}
const_functions! { pusch_model =>
    decode_riv(u32, u16) -> Option<(u16, u16)>;
    decode_sliv(u8) -> Option<(u8, u8)>;
    encode_riv(u16, u16, u16) -> Option<u32>;
    encode_sliv(u8, u8) -> Option<u8>;
}
