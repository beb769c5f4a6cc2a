//! The words of the configuration tables. Each holds only what RRC fixes.

use super::{AllocationType, Hopping, MappingPattern, McsSetting, PrecoderSetting, RvSequence};
use pusch_hdl::prelude::*;

record! {
    /// Whether a context is in use, and where its time domain lists are. Write it last.
    pub struct Lists {
        /// The context is in use.
        enabled: Bit,
        /// The context is a UE's. Without this it serves Msg3 and MsgA only, as a context for Msg3 always does.
        connected: Bit,
        /// DCI 0_1 has a list of its own, whose rows are in `Rows01`.
        has_list_0_1: Bit,
        /// The rows of the dedicated list, which starts at the UE's allocation 0; 0 for no list.
        dedicated_rows: Bits<5>,
        /// The UE's allocation at which the DCI 0_2 list starts.
        first_0_2: Bits<8>,
        /// The rows of the DCI 0_2 list; 0 for no list.
        rows_0_2: Bits<7>,
        /// The common list in `CommonAllocations`; 0 for none, which means default table A.
        common_list: Bits<6>,
        /// The MsgA configuration in `MsgaTime` and `MsgaFrequency`.
        msga: Bits<3>,
    }

    /// A context's active uplink bandwidth part.
    pub struct BandwidthPart {
        /// The number of PRBs.
        size: Bits<9>,
        /// The numerology.
        numerology: Bits<2>,
        /// The cyclic prefix is extended.
        extended_cp: Bit,
        /// The numerology of the PDCCH.
        pdcch_numerology: Bits<2>,
        /// The bits of a resource indication value over `size` PRBs.
        riv_bits: Bits<5>,
        /// The PRB from which Msg3 counts: the initial bandwidth part's first if it lies inside, else 0.
        msg3_first_prb: Bits<9>,
        /// The PUSCH or the PDCCH is at 480 or 960 kHz: refuse every grant.
        unsupported_numerology: Bit,
        /// `useInterlacePUCCH-PUSCH` is set: refuse every grant.
        interlaced: Bit,
        /// `xOverhead` over 6.
        overhead: Bits<2>,
    }

    /// What a UE adds to K2, and the least K2 it accepts.
    pub struct Timing {
        /// The whole frames of the Koffset or `ca-SlotOffset` term, rounded down, modulo 1024.
        offset_frames: Bits<10>,
        /// The rest of that term, in slots.
        offset_slots: Bits<7>,
        /// The Koffset term is negative.
        invalid_koffset: Bit,
        /// The first value of `minimumSchedulingOffsetK2`, or 0.
        first_minimum_k2: Bits<7>,
        /// Its second value, or 0.
        second_minimum_k2: Bits<7>,
    }

    /// A context's slot maps and DM-RS bundling.
    pub struct SlotSettings {
        /// The profile in `TddMap`.
        tdd_profile: Bits<4>,
        /// Where slot 0 lies in each frame's row of `SsbMap`.
        ssb_map_offset: Bits<9>,
        /// The spectrum is unpaired.
        unpaired: Bit,
        /// `pusch-DMRS-Bundling` is enabled.
        bundling: Bit,
        /// The slots of a nominal window: `pusch-TimeDomainWindowLength`, else the UE's limit.
        window_length: Bits<6>,
        /// `pusch-WindowRestart` is enabled, and the UE can restart.
        window_restart: Bit,
        /// The UE cannot bundle across a gap.
        back_to_back_only: Bit,
        /// The slots between hops under bundling, or 0 when there is no usable interval.
        hopping_interval: Bits<6>,
        /// The UE has 32 HARQ processes rather than 16.
        harq_processes_32: Bit,
    }

    /// The resource block groups of allocation type 0.
    pub struct Groups {
        /// `resourceAllocation`.
        allocation_type: AllocationType,
        /// The logarithm of the nominal RBG size P.
        size_log2: Bits<3>,
        /// N_RBG.
        count: Bits<5>,
    }

    /// A `DMRS-UplinkConfig`.
    pub struct DmrsConfig {
        /// `dmrs-Type` is `type2`.
        type2: Bit,
        /// `dmrs-AdditionalPosition`.
        additional_position: Bits<2>,
        /// `maxLength` is `len2`.
        max_length_2: Bit,
        /// `dmrs-UplinkTransformPrecoding` is configured.
        pi2_bpsk_sequences: Bit,
    }

    /// The settings that a `configuredGrantConfig` has in place of those of `pusch-Config`.
    pub struct Waveform {
        /// The hopping mode; `None` if it does not suit the repetition type.
        hopping: Hopping,
        /// `transformPrecoder`.
        transform_precoder: PrecoderSetting,
        /// `mcs-Table`.
        mcs_table: McsSetting,
        /// `mcs-TableTransformPrecoder`.
        mcs_table_transform_precoder: McsSetting,
        /// `mappingPattern`.
        mapping_pattern: MappingPattern,
        /// `sequenceOffsetForRV`.
        rv_offset: Bits<2>,
    }

    /// How one DCI format of a UE allocates resource blocks. DCI 0_0 in a common search space does not read it.
    pub struct FormatFrequency {
        /// Allocation type 0. For DCI 0_0 the type is 1.
        groups: Groups,
        /// The units that a resource indication value spans.
        units: Bits<9>,
        /// The logarithm of the PRBs in a unit: the granularity of DCI 0_2, or the scale of DCI 0_0.
        unit_log2: Bits<3>,
        /// The bits of a resource indication value over `units`.
        riv_bits: Bits<5>,
        /// The bandwidth part's first common resource block, modulo 16.
        bwp_start: Bits<4>,
    }

    /// The rest of `pusch-Config`, as one DCI format of a UE sees it.
    pub struct FormatProcedures {
        /// The format uses repetition Type B.
        repetition_type_b: Bit,
        /// The logarithm of `pusch-AggregationFactor`; 0 where the format ignores it.
        aggregation_log2: Bits<2>,
        /// `availableSlotCounting` is enabled.
        available_slot_counting: Bit,
        /// The format has the invalid symbol pattern indicator field.
        has_pattern_indicator: Bit,
        /// There is an `invalidSymbolPattern`, and its length does not divide 40 ms.
        unusable_pattern: Bit,
        /// The format has two SRS resource sets.
        two_srs_resource_sets: Bit,
        /// The UE has an MCS-C-RNTI.
        has_mcs_c_rnti: Bit,
        /// `tp-pi2BPSK` is enabled.
        pi2_bpsk: Bit,
        /// Hopping, precoding, MCS tables and SRS mapping.
        waveform: Waveform,
        /// The DM-RS of mapping type A.
        dmrs_a: DmrsConfig,
        /// The DM-RS of mapping type B.
        dmrs_b: DmrsConfig,
    }

    /// One entry of a list of frequency hopping offsets. Write all four: a list of two gives the frequency field one hopping bit, and a list of four gives it two.
    pub struct HopOffset {
        /// The list has this entry.
        present: Bit,
        /// The offset, modulo the size of the bandwidth part.
        offset: Bits<9>,
    }

    /// One row of the DCI 0_1 or multi-PUSCH list.
    pub struct Row {
        /// The UE's allocation at which the row starts.
        first: Bits<8>,
        /// The row's PUSCHs, 1 to 8. Any other value means that the list has no such row.
        puschs: Bits<4>,
    }

    /// One time domain allocation of a UE.
    pub struct Allocation {
        /// `k2` or `extendedK2`. 255 when absent: j for a row's first PUSCH, and a later one follows the one before.
        k2: Bits<8>,
        /// The SLIV, with bit 7 set for mapping type B; 127 if either is absent. In a list of repetition Type B: `startSymbol`, and `length` in bits 7 to 4; 0 if either is absent.
        symbols: Bits<8>,
        /// `numberOfRepetitions` as a place in 1, 2, 3, 4, 7, 8, 12, 16, 20, 24, 28, 32, counted from 1; 0 when absent.
        repetitions: Bits<4>,
        /// The logarithm of `numberOfSlotsTBoMS`.
        slots_per_block_log2: Bits<2>,
    }

    /// One row of a common list.
    pub struct CommonAllocation {
        /// `k2`; 255 when absent.
        k2: Bits<8>,
        /// The SLIV, with bit 7 set for mapping type B; 127 if either is absent.
        symbols: Bits<8>,
        /// The list has this row.
        present: Bit,
    }

    /// One entry of each of a UE's four CSI report slot offset lists; 63 where a list has none.
    pub struct ReportOffsets {
        /// List 0.
        list0: Bits<6>,
        /// List 1.
        list1: Bits<6>,
        /// List 2.
        list2: Bits<6>,
        /// List 3.
        list3: Bits<6>,
    }

    /// The invalid symbol pattern over 16 even or 16 odd slots. Slots count modulo 80 from a frame whose SFN is a multiple of 4.
    pub struct InvalidSymbols {
        /// The marked symbols: bit `s` is symbol `s`.
        symbols: Bits<14>,
        /// Bit `i` is set when the marks apply in slot 32 * part + 2 * `i` + parity.
        slots: Bits<16>,
    }

    /// The symbols of a MsgA configuration.
    pub struct MsgaTime {
        /// The group is configured.
        present: Bit,
        /// `msgA-PUSCH-TimeDomainOffset`.
        slot_offset: Bits<6>,
        /// `nrofSlotsMsgA-PUSCH`.
        slots: Bits<3>,
        /// `nrofMsgA-PO-PerSlot`.
        occasions_per_slot: Bits<3>,
        /// `guardPeriodMsgA-PUSCH`.
        guard_symbols: Bits<2>,
        /// `symbols` applies, rather than a row of the common list.
        has_symbols: Bit,
        /// `startSymbolAndLengthMsgA-PO`, with bit 7 set for mapping type B.
        symbols: Bits<8>,
        /// `msgA-TransformPrecoder`.
        transform_precoder: PrecoderSetting,
        /// `msgA-DMRS-AdditionalPosition`.
        additional_position: Bits<2>,
        /// `msgA-MaxLength` is `len2`.
        double_symbol: Bit,
    }

    /// The resource blocks of a MsgA configuration.
    pub struct MsgaFrequency {
        /// `frequencyStartMsgA-PUSCH`.
        first_prb: Bits<9>,
        /// `nrofPRBs-PerMsgA-PO`.
        prbs: Bits<6>,
        /// `guardBandMsgA-PUSCH`.
        guard_prb: Bit,
        /// `nrofMsgA-PO-FDM`.
        occasions: Bits<4>,
        /// `msgA-HoppingBits`.
        hopping_bits: Bits<2>,
    }

    /// How a configured grant is sent. Writing it stops the configured grant, forgets its size, and gives its row to the context that is being rewritten.
    pub struct ConfiguredProcedures {
        /// The configured grant is of Type 1.
        type1: Bit,
        /// Type 1: `pusch-RepTypeIndicator` is `pusch-RepTypeB`.
        repetition_type_b: Bit,
        /// Allocation type 0.
        groups: Groups,
        /// Hopping, precoding, MCS tables and SRS mapping. Type 2 takes the hopping mode of repetition Type B from its DCI format.
        waveform: Waveform,
        /// `cg-DMRS-Configuration`.
        dmrs: DmrsConfig,
        /// `repK-RV`.
        rv_sequence: RvSequence,
        /// `startingFromRV0` is `off`.
        starts_at_first_only: Bit,
    }

    /// The period and HARQ processes of a configured grant.
    pub struct ConfiguredPeriod {
        /// The period in slots, or 0 when it is shorter than one.
        slots: Bits<13>,
        /// A period shorter than a slot, in symbols; else 0.
        symbols: Bits<3>,
        /// `nrofHARQ-Processes`.
        harq_processes: Bits<6>,
        /// `harq-ProcID-Offset2`, or with `cg-RetransmissionTimer` `harq-ProcID-Offset`.
        harq_offset: Bits<5>,
        /// `cg-RetransmissionTimer` is configured.
        ue_selects: Bit,
    }

    /// The repetitions of a configured grant.
    pub struct ConfiguredRepetition {
        /// `repK`.
        repetitions: Bits<6>,
        /// `cg-nrofSlots`; 1 if only `cg-nrofPUSCH-InSlot` is present, and 0 if neither is.
        slots: Bits<6>,
        /// `cg-nrofPUSCH-InSlot`; 1 if only `cg-nrofSlots` is present, and 0 if neither is.
        puschs_in_slot: Bits<3>,
        /// Type 1: `frequencyHoppingOffset`, modulo the size of the bandwidth part.
        hop_offset: HopOffset,
        /// The profile in `TddMap` for every bundle but the first of a Type 2 activation.
        tdd_profile: Bits<4>,
    }

    /// One slot of a TDD profile: two bits for each symbol. Neither set: usable.
    pub struct TddSlot {
        /// The symbol is downlink, in the common or the dedicated configuration.
        downlink: Bits<14>,
        /// With `downlink`: it is so in the common one. Without: it is invalid for repetition Type B (switching, idle period, reference cell).
        mark: Bits<14>,
    }

    /// One slot of the long map: two bits for each symbol. Neither set: usable, as is all for a full-duplex UE in paired spectrum.
    pub struct SsbSlot {
        /// The symbol meets an SS/PBCH block or a half-duplex UE's guard, or in unpaired spectrum another cell's block.
        guarded: Bits<14>,
        /// With `guarded`: it meets the cell's own block. Without: it is invalid for repetition Type B (CORESET 0).
        mark: Bits<14>,
    }

    /// One entry of `numberOfMsg3-RepetitionsList` or of `mcs-Msg3-Repetitions`.
    pub struct Msg3Entry {
        /// The number of repetitions, or I_MCS.
        value: Bits<5>,
    }

    /// What the cell fixes for every UE.
    pub struct CellSettings {
        /// The PRBs of the initial uplink bandwidth part.
        initial_size: Bits<9>,
        /// The bits of a resource indication value over `initial_size` PRBs.
        initial_riv_bits: Bits<5>,
        /// `dmrs-TypeA-Position` is `pos3`.
        type_a_position_3: Bit,
        /// `msg3-transformPrecoder` is enabled.
        msg3_transform_precoder: Bit,
        /// The RAR grant has the layout of shared spectrum.
        shared_spectrum: Bit,
        /// The whole frames of `cellSpecificKoffset`.
        koffset_frames: Bits<7>,
        /// The rest of it, in subframes.
        koffset_subframes: Bits<4>,
        /// Refuse every Msg3 for its Koffset. The host library leaves it clear.
        invalid_koffset: Bit,
    }
}
