//! The released items of `pusch-rtl`.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use pusch_model as model;
use pusch_rtl::bundle::File;
use pusch_rtl::hdl::{Code, CodeList, Codes, Field, Layout, Packed, Record, Shape};
use pusch_rtl::host::{Host, HostError, Update, Write};
use pusch_rtl::layout::{
    Allocation, AllocationType, BandwidthPart, CellSettings, CommandRecord, CommonAllocation,
    ConfiguredPeriod, ConfiguredProcedures, ConfiguredRepetition, DispatcherCapacity, DmrsConfig,
    FormatFrequency, FormatProcedures, GrantKind, GrantRecord, Groups, Harq, HopOffset, Hopping,
    IDENTITY, InvalidSymbols, Lists, MappingPattern, McsSetting, McsTable, Modulation, Msg3Entry,
    MsgaFrequency, MsgaTime, OccasionRecord, Occupancy, Omission, Operation, Ports,
    PrecoderSetting, Refusal, Region, Register, Repetition, ReportOffsets, ResolverCapacity,
    ResourceBlocks, RntiType, Row, RvSequence, SearchSpace, Size, SlotSettings, Source, SsbSlot,
    Status, TddSlot, Timing, Transmission, VERSION, Waveform, Window,
};
use pusch_rtl::{ParameterError, Parameters, VerilogError};
use rust_hdl_core::prelude::{Bit, Bits, Synth};

use super::{Auto, Data, Plain};

implements! { ParameterError: Data, std::error::Error, Display }
implements! { VerilogError: Data, Default, std::error::Error, Display }

implements! { Parameters: Plain }
fields! { Parameters =>
    ues: usize, msg3_contexts: usize, allocations: usize, tdd_profiles: usize, ssb_map_slots: usize,
    configured_grants: usize, dispatcher: bool, grants: usize, occasions: usize,
}
functions! { Parameters =>
    resolver_capacity(&Parameters) -> u32;
    dispatcher_capacity(&Parameters) -> u32;
    from_capacity(u32, u32) -> Parameters;
    contexts(&Parameters) -> usize;
    validate(&Parameters) -> Result<(), ParameterError>;
}

implements! { File: Data }
fields! { File => path: String, text: String }

implements! { Code: Data, Copy }
fields! { Code => name: &'static str, doc: &'static str, value: u64 }

implements! { CodeList: Data, Copy }
fields! { CodeList => name: &'static str, doc: &'static str, width: usize, codes: &'static [Code] }

implements! { Field: Data, Copy }
fields! { Field =>
    name: &'static str, doc: &'static str, offset: usize, width: usize, shape: Shape,
}
functions! { Field => is_reserved(&Field) -> bool; }

implements! { Layout: Data, Copy }
fields! { Layout => name: &'static str, doc: &'static str, width: usize, fields: &'static [Field] }
functions! { Layout => leaves(&Layout) -> Vec<(String, Field)>; }

implements! { Shape: Data, Copy }
cases! { Shape => Flag, Number, Codes(a: &'static CodeList), Record(a: &'static Layout) }

implements! { Host: Auto, Clone, Debug }
functions! { Host =>
    collisions(&mut Host, &[model::Collision]) -> Vec<CommandRecord>;
    grant(&mut Host, &model::Grant, u16) -> Result<GrantRecord, HostError>;
    start_type1(&Host, u16, u8, model::SlotTime, u16) -> Option<GrantRecord>;
    note_refused_start(&mut Host, u16, u8);
    command(&mut Host, &model::Command) -> Vec<(CommandRecord, Option<Write>)>;
    new(&Parameters, &model::Cell) -> Result<(Host, Vec<Write>), HostError>;
    configure(&mut Host, &model::Ue) -> Result<Update, HostError>;
    release(&mut Host, u16) -> Vec<Write>;
    context(&Host, u16) -> Option<usize>;
    owner(&Host, usize) -> Option<u16>;
    unsupported(&Host, u16) -> Refusal;
    cell(&Host) -> &model::Cell;
    ue(&Host, u16) -> Option<&model::Ue>;
}

implements! { HostError:
    Data, std::error::Error, Display, From<ParameterError>, From<model::ConfigError>,
}
cases! { HostError =>
    Parameters(a: ParameterError), Config(a: model::ConfigError),
    Capacity { what: &'static str, parameter: &'static str, value: usize; .. },
    Limit { field: &'static str, problem: String; .. },
}
functions! { HostError => is_beyond_hardware(&HostError) -> bool; }

implements! { Update: Data, Default }
fields! { Update => writes: Vec<Write>, type1_starts: Vec<u8> }

implements! { Write: Data, Copy }
all_fields! { Write => address: u32, word: u32 }

implements! { Allocation: Plain, Record<Words = [u32; 1]> }
all_fields! { Allocation =>
    k2: Bits<8>, symbols: Bits<8>, repetitions: Bits<4>, slots_per_block_log2: Bits<2>,
}

implements! { AllocationType: Plain, Hash, Codes }
implements! { Bits<2>: From<AllocationType> }
all_variants! { AllocationType => Type1 = 0, Type0 = 1, DynamicSwitch = 2, Reserved3 = 3 }
const_functions! { AllocationType =>
    code(AllocationType) -> u64;
    from_code(u64) -> AllocationType;
}

implements! { BandwidthPart: Plain, Record<Words = [u32; 1]> }
all_fields! { BandwidthPart =>
    size: Bits<9>, numerology: Bits<2>, extended_cp: Bit, pdcch_numerology: Bits<2>,
    riv_bits: Bits<5>, msg3_first_prb: Bits<9>, unsupported_numerology: Bit, interlaced: Bit,
    overhead: Bits<2>,
}

implements! { CellSettings: Plain, Record<Words = [u32; 1]> }
all_fields! { CellSettings =>
    initial_size: Bits<9>, initial_riv_bits: Bits<5>, type_a_position_3: Bit,
    msg3_transform_precoder: Bit, shared_spectrum: Bit, koffset_frames: Bits<7>,
    koffset_subframes: Bits<4>, invalid_koffset: Bit,
}

implements! { CommandRecord: Plain, Record<Words = [u32; 2]> }
all_fields! { CommandRecord =>
    operation: Operation, ue: Bits<9>, harq: Bits<5>, symbols: Bits<14>, sfn: Bits<10>,
    slot: Bits<7>, reserved0: Bits<3>, symbol: Bits<4>, numerology: Bits<2>, reserved1: Bits<6>,
}

implements! { CommonAllocation: Plain, Record<Words = [u32; 1]> }
all_fields! { CommonAllocation => k2: Bits<8>, symbols: Bits<8>, present: Bit }

implements! { ConfiguredPeriod: Plain, Record<Words = [u32; 1]> }
all_fields! { ConfiguredPeriod =>
    slots: Bits<13>, symbols: Bits<3>, harq_processes: Bits<6>, harq_offset: Bits<5>,
    ue_selects: Bit,
}

implements! { ConfiguredProcedures: Plain, Record<Words = [u32; 1]> }
all_fields! { ConfiguredProcedures =>
    type1: Bit, repetition_type_b: Bit, groups: Groups, waveform: Waveform, dmrs: DmrsConfig,
    rv_sequence: RvSequence, starts_at_first_only: Bit,
}

implements! { ConfiguredRepetition: Plain, Record<Words = [u32; 1]> }
all_fields! { ConfiguredRepetition =>
    repetitions: Bits<6>, slots: Bits<6>, puschs_in_slot: Bits<3>, hop_offset: HopOffset,
    tdd_profile: Bits<4>,
}

implements! { DispatcherCapacity: Plain, Record<Words = [u32; 1]> }
all_fields! { DispatcherCapacity => grants: Bits<16>, occasions: Bits<16> }

implements! { DmrsConfig: Plain, Record<Words = [u32; 1]> }
all_fields! { DmrsConfig =>
    type2: Bit, additional_position: Bits<2>, max_length_2: Bit, pi2_bpsk_sequences: Bit,
}

implements! { FormatFrequency: Plain, Record<Words = [u32; 1]> }
all_fields! { FormatFrequency =>
    groups: Groups, units: Bits<9>, unit_log2: Bits<3>, riv_bits: Bits<5>, bwp_start: Bits<4>,
}

implements! { FormatProcedures: Plain, Record<Words = [u32; 1]> }
all_fields! { FormatProcedures =>
    repetition_type_b: Bit, aggregation_log2: Bits<2>, available_slot_counting: Bit,
    has_pattern_indicator: Bit, unusable_pattern: Bit, two_srs_resource_sets: Bit,
    has_mcs_c_rnti: Bit, pi2_bpsk: Bit, waveform: Waveform, dmrs_a: DmrsConfig, dmrs_b: DmrsConfig,
}

implements! { GrantKind: Plain, Hash, Codes }
implements! { Bits<3>: From<GrantKind> }
all_variants! { GrantKind =>
    Dci00 = 0, Dci01 = 1, Dci02 = 2, Rar = 3, FallbackRar = 4, Msga = 5, Reserved6 = 6,
    Reserved7 = 7,
}
const_functions! { GrantKind => code(GrantKind) -> u64; from_code(u64) -> GrantKind; }

implements! { GrantRecord: Plain, Record<Words = [u32; 6]> }
all_fields! { GrantRecord =>
    tag: Bits<16>, ue: Bits<9>, kind: GrantKind, starts_type1: Bit, new_owner: Bit,
    reserved0: Bits<2>, sfn: Bits<10>, slot: Bits<7>, reserved1: Bits<3>, rnti_type: RntiType,
    search_space: SearchSpace, harq: Bits<5>, reserved2: Bits<2>, fdra: Bits<24>, tdra: Bits<6>,
    hopping: Bit, invalid_symbol_pattern: Bit, rv: Bits<8>, ndi: Bits<8>, mcs: Bits<5>,
    extra_layers: Bits<2>, has_antenna_ports: Bit, antenna_ports: Bits<5>, cdm_groups: Bits<2>,
    double_symbol: Bit, msg3_repetition: Bit, no_transport_block: Bit, csi_reports: Bits<4>,
    csi_multiplexing: Bit, recurrence: Bit, srs_resource_set: Bits<2>, minimum_k2_index: Bit,
    has_configuration: Bit, configuration: Bits<9>, msga_group_b: Bit, msga_slot: Bits<2>,
    msga_time: Bits<3>, msga_frequency: Bits<3>, reserved3: Bits<2>, reserved4: Bits<32>,
}

implements! { Groups: Plain, Record<Words = [u32; 1]> }
all_fields! { Groups => allocation_type: AllocationType, size_log2: Bits<3>, count: Bits<5> }

implements! { Harq: Plain, Record<Words = [u32; 1]> }
all_fields! { Harq => has_process: Bit, harq_process_id: Bits<5>, new_data_indicator: Bit }

implements! { HopOffset: Plain, Record<Words = [u32; 1]> }
all_fields! { HopOffset => present: Bit, offset: Bits<9> }

implements! { Hopping: Plain, Hash, Codes }
implements! { Bits<2>: From<Hopping> }
all_variants! { Hopping => None = 0, IntraSlot = 1, InterSlot = 2, InterRepetition = 3 }
const_functions! { Hopping => code(Hopping) -> u64; from_code(u64) -> Hopping; }

implements! { InvalidSymbols: Plain, Record<Words = [u32; 1]> }
all_fields! { InvalidSymbols => symbols: Bits<14>, slots: Bits<16> }

implements! { Lists: Plain, Record<Words = [u32; 1]> }
all_fields! { Lists =>
    enabled: Bit, connected: Bit, has_list_0_1: Bit, dedicated_rows: Bits<5>, first_0_2: Bits<8>,
    rows_0_2: Bits<7>, common_list: Bits<6>, msga: Bits<3>,
}

implements! { MappingPattern: Plain, Hash, Codes }
implements! { Bits<2>: From<MappingPattern> }
all_variants! { MappingPattern => Absent = 0, Cyclic = 1, Sequential = 2, Reserved3 = 3 }
const_functions! { MappingPattern =>
    code(MappingPattern) -> u64;
    from_code(u64) -> MappingPattern;
}

implements! { McsSetting: Plain, Hash, Codes }
implements! { Bits<2>: From<McsSetting> }
all_variants! { McsSetting => Absent = 0, Qam256 = 1, Qam64LowSe = 2, Reserved3 = 3 }
const_functions! { McsSetting => code(McsSetting) -> u64; from_code(u64) -> McsSetting; }

implements! { McsTable: Plain, Hash, Codes }
implements! { Bits<3>: From<McsTable> }
all_variants! { McsTable => Qam64 = 0, Qam256 = 1, Qam64LowSe = 2, TpQam64 = 3, TpQam64LowSe = 4 }
const_functions! { McsTable => code(McsTable) -> u64; from_code(u64) -> McsTable; }

implements! { Modulation: Plain, Record<Words = [u32; 1]> }
all_fields! { Modulation =>
    mcs_table: McsTable, mcs_index: Bits<5>, qam_mod_order: Bits<4>, target_code_rate: Bits<11>,
    nr_of_layers: Bits<3>, transform_precoding: Bit,
}

implements! { Msg3Entry: Plain, Record<Words = [u32; 1]> }
all_fields! { Msg3Entry => value: Bits<5> }

implements! { MsgaFrequency: Plain, Record<Words = [u32; 1]> }
all_fields! { MsgaFrequency =>
    first_prb: Bits<9>, prbs: Bits<6>, guard_prb: Bit, occasions: Bits<4>, hopping_bits: Bits<2>,
}

implements! { MsgaTime: Plain, Record<Words = [u32; 1]> }
all_fields! { MsgaTime =>
    present: Bit, slot_offset: Bits<6>, slots: Bits<3>, occasions_per_slot: Bits<3>,
    guard_symbols: Bits<2>, has_symbols: Bit, symbols: Bits<8>, transform_precoder: PrecoderSetting,
    additional_position: Bits<2>, double_symbol: Bit,
}

implements! { OccasionRecord: Plain, Record<Words = [u32; 10]> }
all_fields! { OccasionRecord =>
    refusal: Refusal, has_occasion: Bit, omitted: Omission, block_last: Bit, block_first: Bit,
    release: Bit, stale_tick: Bit, reserved0: Bits<1>, sfn: Bits<10>, slot: Bits<7>, source: Source,
    reserved1: Bits<3>, transmission: Transmission, ul_dmrs_symb_pos: Bits<14>, rb_start: Bits<9>,
    second_hop_rb_start: Bits<9>, window: Window, reserved2: Bits<1>, modulation: Modulation,
    reserved3: Bits<5>, size: Size, reserved4: Bits<4>, ports: Ports, harq: Harq,
    reserved5: Bits<7>, resource_blocks: ResourceBlocks, repetition: Repetition,
    reserved6: Bits<19>, reserved7: Bits<32>,
}

implements! { Occupancy: Plain, Record<Words = [u32; 1]> }
all_fields! { Occupancy => free_grants: Bits<16>, free_pages: Bits<16> }

implements! { Omission: Plain, Hash, Codes }
implements! { Bits<3>: From<Omission> }
all_variants! { Omission =>
    None = 0, Downlink = 1, Ssb = 2, SingleSymbol = 3, Segmented = 4, Cancelled = 5, Ended = 6,
}
const_functions! { Omission => code(Omission) -> u64; from_code(u64) -> Omission; }

implements! { Operation: Plain, Hash, Codes }
implements! { Bits<4>: From<Operation> }
all_variants! { Operation =>
    None = 0, Start = 1, Tick = 2, Cancel = 3, EndBundle = 4, TimingAdvance = 5, Release = 6,
}
const_functions! { Operation => code(Operation) -> u64; from_code(u64) -> Operation; }

implements! { Ports: Plain, Record<Words = [u32; 1]> }
all_fields! { Ports =>
    dmrs_config_type: Bit, num_dmrs_cdm_grps_no_data: Bits<2>, double_symbol: Bit,
    dmrs_ports: Bits<12>, has_scid: Bit, scid: Bit,
}

implements! { PrecoderSetting: Plain, Hash, Codes }
implements! { Bits<2>: From<PrecoderSetting> }
all_variants! { PrecoderSetting => Absent = 0, Enabled = 1, Disabled = 2, Reserved3 = 3 }
const_functions! { PrecoderSetting =>
    code(PrecoderSetting) -> u64;
    from_code(u64) -> PrecoderSetting;
}

implements! { Refusal: Plain, Hash, Codes }
implements! { Bits<6>: From<Refusal> }
all_variants! { Refusal =>
    None = 0, UnknownUe = 1, InvalidRntiType = 2, InvalidSlot = 3, InvalidConfiguredGrant = 4,
    InvalidMsga = 5, InvalidTdraRow = 6, InvalidSliv = 7, InvalidSymbols = 8, InvalidMultiPusch = 9,
    InvalidCsi = 10, K2TooSmall = 11, InvalidKoffset = 12, InvalidRepetition = 13,
    InvalidSymbolPattern = 14, InvalidFdra = 15, InvalidHopping = 16, InvalidPrbCount = 17,
    InvalidLayers = 18, InvalidAntennaPorts = 19, InvalidDmrs = 20, InvalidHarq = 21,
    NoResourceElements = 22, TbomsTooLarge = 23, NoAvailableSlot = 24, InvalidCsiRepetition = 25,
    RepetitionWithoutDmrs = 26, NoEarlierSize = 27, UnsupportedNumerology = 48,
    UnsupportedInterlace = 49, TableFull = 50, TooLate = 51, OtherNumerology = 52,
}
const_functions! { Refusal => code(Refusal) -> u64; from_code(u64) -> Refusal; }

implements! { Region: Data, Copy, Hash }
variants! { Region =>
    Cell = 1, Msg3Repetitions = 2, Msg3Mcs = 3, TddMap = 4, SsbMap = 5, CommonAllocations = 6,
    MsgaTime = 7, MsgaFrequency = 8, Lists = 16, BandwidthParts = 17, Timing = 18,
    SlotSettings = 19, FormatFrequency = 20, FormatProcedures = 21, HopOffsets = 22, Rows01 = 23,
    Allocations = 24, ReportOffsets = 25, InvalidSymbols = 26, ConfiguredProcedures = 32,
    ConfiguredPeriods = 33, ConfiguredRepetitions = 34,
}
constants! { Region::ALL: &[Region] }
functions! { Region => rows(Region, &Parameters) -> usize; }
const_functions! { Region =>
    name(Region) -> &'static str;
    layout(Region) -> &'static Layout;
    index(Region) -> &'static str;
    address(Region, usize) -> u32;
}

implements! { Register: Plain, Hash, Codes }
implements! { Bits<5>: From<Register> }
all_variants! { Register =>
    Identity = 0, Version = 1, ResolverCapacity = 2, DispatcherCapacity = 3, Status = 4,
    ReleaseUe = 5, Occupancy = 6, Answered = 16, Refused = 17, TableFull = 18, TooLate = 19,
    Sent = 20, Cancelled = 21, Dropped = 22, SkippedTicks = 23, DelayedTicks = 24, BadCommands = 25,
}
functions! { Register => address(Register) -> u32; }
const_functions! { Register => code(Register) -> u64; from_code(u64) -> Register; }

implements! { Repetition: Plain, Record<Words = [u32; 1]> }
all_fields! { Repetition =>
    mapping_type_b: Bit, repetition_type_b: Bit, slots_per_block_log2: Bits<2>,
    repetitions: Bits<6>, ue_selects: Bit,
}

implements! { ReportOffsets: Plain, Record<Words = [u32; 1]> }
all_fields! { ReportOffsets => list0: Bits<6>, list1: Bits<6>, list2: Bits<6>, list3: Bits<6> }

implements! { ResolverCapacity: Plain, Record<Words = [u32; 1]> }
all_fields! { ResolverCapacity =>
    ues: Bits<9>, msg3_contexts: Bits<6>, tdd_profiles: Bits<5>, allocations_log2: Bits<4>,
    ssb_map_slots_log2: Bits<4>, configured_grants_log2: Bits<4>,
}

implements! { ResourceBlocks: Plain, Record<Words = [u32; 2]> }
all_fields! { ResourceBlocks =>
    rb_size: Bits<9>, rbg_bitmap: Bits<19>, rbg_size_log2: Bits<3>,
    intra_slot_frequency_hopping: Bit, hop_gap: Bits<2>,
}

implements! { RntiType: Plain, Hash, Codes }
implements! { Bits<3>: From<RntiType> }
all_variants! { RntiType =>
    C = 0, McsC = 1, Cs = 2, Tc = 3, SpCsi = 4, Reserved5 = 5, Reserved6 = 6, Reserved7 = 7,
}
const_functions! { RntiType => code(RntiType) -> u64; from_code(u64) -> RntiType; }

implements! { Row: Plain, Record<Words = [u32; 1]> }
all_fields! { Row => first: Bits<8>, puschs: Bits<4> }

implements! { RvSequence: Plain, Hash, Codes }
implements! { Bits<2>: From<RvSequence> }
all_variants! { RvSequence => S0000 = 0, S0231 = 1, S0303 = 2, Reserved3 = 3 }
const_functions! { RvSequence => code(RvSequence) -> u64; from_code(u64) -> RvSequence; }

implements! { SearchSpace: Plain, Hash, Codes }
implements! { Bits<2>: From<SearchSpace> }
all_variants! { SearchSpace => Ue = 0, Common = 1, Coreset0 = 2, Reserved3 = 3 }
const_functions! { SearchSpace => code(SearchSpace) -> u64; from_code(u64) -> SearchSpace; }

implements! { Size: Plain, Record<Words = [u32; 1]> }
all_fields! { Size => tb_size: Bits<18>, ldpc_base_graph: Bits<2>, num_cb: Bits<8> }

implements! { SlotSettings: Plain, Record<Words = [u32; 1]> }
all_fields! { SlotSettings =>
    tdd_profile: Bits<4>, ssb_map_offset: Bits<9>, unpaired: Bit, bundling: Bit,
    window_length: Bits<6>, window_restart: Bit, back_to_back_only: Bit, hopping_interval: Bits<6>,
    harq_processes_32: Bit,
}

implements! { Source: Plain, Record<Words = [u32; 1]> }
all_fields! { Source => tag: Bits<16>, ue: Bits<9>, pusch: Bits<3>, configured: Bit }

implements! { SsbSlot: Plain, Record<Words = [u32; 1]> }
all_fields! { SsbSlot => guarded: Bits<14>, mark: Bits<14> }

implements! { Status: Plain, Record<Words = [u32; 1]> }
all_fields! { Status =>
    busy: Bit, dispatching: Bit, reserved: Bits<13>, sfn: Bits<10>, slot: Bits<7>,
}

implements! { TddSlot: Plain, Record<Words = [u32; 1]> }
all_fields! { TddSlot => downlink: Bits<14>, mark: Bits<14> }

implements! { Timing: Plain, Record<Words = [u32; 1]> }
all_fields! { Timing =>
    offset_frames: Bits<10>, offset_slots: Bits<7>, invalid_koffset: Bit, first_minimum_k2: Bits<7>,
    second_minimum_k2: Bits<7>,
}

implements! { Transmission: Plain, Record<Words = [u32; 1]> }
all_fields! { Transmission =>
    start_symbol_index: Bits<4>, nr_of_symbols: Bits<4>, nominal: Bits<5>, rv_index: Bits<2>,
    second_srs_resource_set: Bit, csi: Bit, may_start: Bit,
}

implements! { Waveform: Plain, Record<Words = [u32; 1]> }
all_fields! { Waveform =>
    hopping: Hopping, transform_precoder: PrecoderSetting, mcs_table: McsSetting,
    mcs_table_transform_precoder: McsSetting, mapping_pattern: MappingPattern, rv_offset: Bits<2>,
}

implements! { Window: Plain, Record<Words = [u32; 1]> }
all_fields! { Window => bundled: Bit, number: Bits<10>, first: Bit, last: Bit }

constants! { IDENTITY: u32 = 0x5055_5343, VERSION: u32 }
functions! { pusch_rtl::bundle =>
    files(&Parameters) -> Result<Vec<File>, VerilogError>;
    register_page(&Parameters) -> String;
}
functions! { pusch_rtl::host =>
    decode_result(&[OccasionRecord]) -> Result<model::Pusch, model::ErrorCode>;
    decode_transmission(&OccasionRecord) -> model::Transmission;
    encode_transmission(Source, &model::Transmission) -> OccasionRecord;
    start_record(model::SlotTime, model::SubcarrierSpacing) -> Option<CommandRecord>;
    tick_record(model::SlotTime) -> CommandRecord;
}
fn host_encode_result(
    source: Source,
    result: Result<&model::Pusch, model::ErrorCode>,
) -> impl Iterator<Item = OccasionRecord> + '_ {
    pusch_rtl::host::encode_result(source, result)
}

implements! { Bit: Packed }
implements! { Bits<7>: Packed }

fn packed<T: Packed>() -> (impl Synth, Shape) {
    (T::default(), T::SHAPE)
}

fn codes<T: Codes>() -> (impl Packed, &'static CodeList, &'static [T]) {
    (T::default(), T::LIST, T::ALL)
}

fn record<T: Record>(
    record: T,
) -> (
    impl Packed,
    impl Copy + AsRef<[u32]> + IntoIterator<Item = u32>,
) {
    let _: (&'static Layout, &'static [Field], usize) = (T::LAYOUT, T::FIELDS, T::WORDS);
    let _: [&'static str; 2] = [T::NAME, T::DOC];
    let _: fn(&T) -> T::Words = T::to_words;
    let _: fn(&[u32]) -> T = T::from_words;
    let _: fn(&T) -> Vec<(String, u128)> = T::values;
    (record, record.to_words())
}

// The minor version, in the lower half, may rise.
const _: () = assert!(VERSION >> 16 == 1);
