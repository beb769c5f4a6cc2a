//! The named values of records and tables.

use pusch_hdl::prelude::*;

codes! {
    /// Why a grant is refused. The numbers are the model's.
    pub enum Refusal: 6 {
        /// The grant is accepted.
        None = 0,
        /// No UE has this RNTI.
        UnknownUe = 1,
        /// The RNTI does not go with this format, search space or UE.
        InvalidRntiType = 2,
        /// The frame has no such slot.
        InvalidSlot = 3,
        /// The DCI is no valid activation or release.
        InvalidConfiguredGrant = 4,
        /// There is no such MsgA occasion.
        InvalidMsga = 5,
        /// The time domain list has no such row.
        InvalidTdraRow = 6,
        /// The row gives no start and length for this repetition type.
        InvalidSliv = 7,
        /// The start and length are not valid for the mapping type.
        InvalidSymbols = 8,
        /// The row's PUSCHs cannot be scheduled together.
        InvalidMultiPusch = 9,
        /// There is no transport block, and no report with a slot offset.
        InvalidCsi = 10,
        /// K2 is below minimumSchedulingOffsetK2.
        K2TooSmall = 11,
        /// Koffset is negative.
        InvalidKoffset = 12,
        /// The repetitions or SRS resource sets are not allowed.
        InvalidRepetition = 13,
        /// The invalid symbol pattern does not divide 40 ms.
        InvalidSymbolPattern = 14,
        /// The frequency domain field gives no valid allocation.
        InvalidFdra = 15,
        /// The grant cannot hop as it asks to.
        InvalidHopping = 16,
        /// Transform precoding needs 2^a 3^b 5^c PRBs.
        InvalidPrbCount = 17,
        /// This transmission has one layer only.
        InvalidLayers = 18,
        /// The DM-RS ports do not go with the configuration.
        InvalidAntennaPorts = 19,
        /// The allocation has no DM-RS positions.
        InvalidDmrs = 20,
        /// The UE has no such HARQ process.
        InvalidHarq = 21,
        /// DM-RS and overhead leave nothing for data.
        NoResourceElements = 22,
        /// A block over multiple slots must fit one code block.
        TbomsTooLarge = 23,
        /// No slot can ever be counted.
        NoAvailableSlot = 24,
        /// The repetition that carries CSI is cut.
        InvalidCsiRepetition = 25,
        /// An actual repetition has no DM-RS positions.
        RepetitionWithoutDmrs = 26,
        /// The MCS is reserved and no earlier grant gave a size.
        NoEarlierSize = 27,
        /// The hardware does not do 480 and 960 kHz.
        UnsupportedNumerology = 48,
        /// The hardware does not do interlaces.
        UnsupportedInterlace = 49,
        /// The dispatcher has no room for the grant.
        TableFull = 50,
        /// The first occasion's slot has passed.
        TooLate = 51,
        /// The dispatcher ticks at another numerology.
        OtherNumerology = 52,
    }

    /// What carries a grant.
    pub enum GrantKind: 3 {
        /// DCI format 0_0.
        Dci00 = 0,
        /// DCI format 0_1.
        Dci01 = 1,
        /// DCI format 0_2.
        Dci02 = 2,
        /// The uplink grant of a random access response.
        Rar = 3,
        /// The uplink grant of a fallbackRAR.
        FallbackRar = 4,
        /// A MsgA PUSCH occasion.
        Msga = 5,
        /// Refused as an invalid RNTI type.
        Reserved6 = 6,
        /// Refused as an invalid RNTI type.
        Reserved7 = 7,
    }

    /// The RNTI that scrambles a DCI.
    pub enum RntiType: 3 {
        /// C-RNTI.
        C = 0,
        /// MCS-C-RNTI.
        McsC = 1,
        /// CS-RNTI.
        Cs = 2,
        /// TC-RNTI.
        Tc = 3,
        /// SP-CSI-RNTI.
        SpCsi = 4,
        /// Refused as an invalid RNTI type.
        Reserved5 = 5,
        /// Refused as an invalid RNTI type.
        Reserved6 = 6,
        /// Refused as an invalid RNTI type.
        Reserved7 = 7,
    }

    /// Where a DCI was found.
    pub enum SearchSpace: 2 {
        /// A UE-specific search space.
        Ue = 0,
        /// A common search space that is not on CORESET 0.
        Common = 1,
        /// A common search space on CORESET 0.
        Coreset0 = 2,
        /// Taken as a common search space.
        Reserved3 = 3,
    }

    /// The MCS table of a PUSCH.
    pub enum McsTable: 3 {
        /// TS 38.214 Table 5.1.3.1-1.
        Qam64 = 0,
        /// TS 38.214 Table 5.1.3.1-2.
        Qam256 = 1,
        /// TS 38.214 Table 5.1.3.1-3.
        Qam64LowSe = 2,
        /// TS 38.214 Table 6.1.4.1-1.
        TpQam64 = 3,
        /// TS 38.214 Table 6.1.4.1-2.
        TpQam64LowSe = 4,
    }

    /// Why an occasion is not sent.
    pub enum Omission: 3 {
        /// It is sent.
        None = 0,
        /// It meets a downlink symbol.
        Downlink = 1,
        /// It meets an SS/PBCH block.
        Ssb = 2,
        /// It is an actual repetition of one symbol.
        SingleSymbol = 3,
        /// It is part of a cut repetition of semi-persistent CSI.
        Segmented = 4,
        /// A cancel command took its symbols.
        Cancelled = 5,
        /// An end-bundle command stopped its configured grant.
        Ended = 6,
    }

    /// What a command asks of the dispatcher.
    pub enum Operation: 4 {
        /// Counted in `bad_commands`, like every value that is not listed.
        None = 0,
        /// Starts the dispatcher, or sets the clock of one that runs; `sfn` and `slot` give the first tick to come.
        Start = 1,
        /// Lists the PUSCHs of `sfn` and `slot`.
        Tick = 2,
        /// Cancels the occasions of `ue` that meet `symbols` in the coming slot.
        Cancel = 3,
        /// Ends the configured bundles of `ue` and `harq` from `symbol` of the coming slot.
        EndBundle = 4,
        /// Tells of a timing advance of `ue` at the start of the coming slot.
        TimingAdvance = 5,
        /// Removes `ue` with its grants in flight, configured grants and sizes.
        Release = 6,
    }

    /// An `mcs-Table` field of RRC.
    pub enum McsSetting: 2 {
        /// The field is absent.
        Absent = 0,
        /// `qam256`.
        Qam256 = 1,
        /// `qam64LowSE`.
        Qam64LowSe = 2,
        /// Taken as absent.
        Reserved3 = 3,
    }

    /// A `transformPrecoder` field of RRC.
    pub enum PrecoderSetting: 2 {
        /// The field is absent: `msg3-transformPrecoder` decides.
        Absent = 0,
        /// `enabled`.
        Enabled = 1,
        /// `disabled`.
        Disabled = 2,
        /// Taken as disabled.
        Reserved3 = 3,
    }

    /// A `resourceAllocation` field of RRC.
    pub enum AllocationType: 2 {
        /// Type 1: a resource indication value.
        Type1 = 0,
        /// Type 0: a bitmap of resource block groups.
        Type0 = 1,
        /// The field's top bit chooses.
        DynamicSwitch = 2,
        /// Taken as type 1.
        Reserved3 = 3,
    }

    /// A frequency hopping mode.
    pub enum Hopping: 2 {
        /// No mode, or none that suits the repetition type.
        None = 0,
        /// `intraSlot`.
        IntraSlot = 1,
        /// `interSlot`.
        InterSlot = 2,
        /// `interRepetition`.
        InterRepetition = 3,
    }

    /// A `mappingPattern` field of RRC.
    pub enum MappingPattern: 2 {
        /// The field is absent.
        Absent = 0,
        /// `cyclicMapping`.
        Cyclic = 1,
        /// `sequentialMapping`.
        Sequential = 2,
        /// Taken as cyclic.
        Reserved3 = 3,
    }

    /// A `repK-RV` field of RRC.
    pub enum RvSequence: 2 {
        /// `s3-0000`, or the field is absent.
        S0000 = 0,
        /// `s1-0231`.
        S0231 = 1,
        /// `s2-0303`.
        S0303 = 2,
        /// Taken as 0000.
        Reserved3 = 3,
    }
}
