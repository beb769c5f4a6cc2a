//! What a receiver needs for an occasion. The rules that give these values are in `receiver`.

use crate::{Error, SubcarrierSpacing};

/// The receiver parameters of one occasion of a PUSCH.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receiver {
    /// Where it lies in the carrier.
    pub place: Place,
    /// How its bits are scrambled.
    pub scrambling: Scrambling,
    /// The ports and sequences of its DM-RS.
    pub dmrs: Dmrs,
    /// Its PT-RS, if it has any.
    pub ptrs: Option<Ptrs>,
    /// The coded bits of all resource elements that reference signals leave.
    pub g_total: u32,
    /// Its uplink control information.
    pub uci: UciParts,
    /// How its transport block is coded. `None` if it has none.
    pub ulsch: Option<Ulsch>,
}

/// The receiver parameters of an occasion, or why it has none. `None` unless it is a PUSCH that is
/// sent.
pub type Reception = Option<Result<Receiver, Error>>;

/// A set of PRBs of a bandwidth part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PrbSet(pub(crate) [u32; 9]);

/// The part of an occasion that stays on the same PRBs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hop {
    /// Its symbols, as a mask.
    pub symbols: u16,
    /// Its PRBs in the bandwidth part.
    pub prbs: PrbSet,
}

/// Where an occasion lies in the carrier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The first common resource block of the bandwidth part.
    pub bwp_start: u16,
    /// Its PRBs.
    pub bwp_size: u16,
    /// Its numerology.
    pub scs: SubcarrierSpacing,
    /// Whether it has the extended cyclic prefix.
    pub extended_cp: bool,
    /// The whole occasion, or with intra-slot hopping its first hop.
    pub first_hop: Hop,
    /// The second hop of intra-slot hopping.
    pub second_hop: Option<Hop>,
}

/// The scrambling of the coded bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scrambling {
    /// n_RNTI: the RNTI of the grant's type, which for a MsgA is the RA-RNTI.
    pub rnti: u16,
    /// n_ID.
    pub identity: u16,
    /// The seed.
    pub c_init: u32,
}

/// The kind of sequence that DM-RS has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DmrsSequence {
    /// Without transform precoding: from `c_init` [211 5.2.1].
    #[default]
    PseudoRandom,
    /// With transform precoding: from `u` and `v` [211 5.2.2].
    LowPaprType1,
    /// With π/2-BPSK and `dmrs-UplinkTransformPrecoding`: from `c_init`, or under 5 PRBs from `u`
    /// [211 5.2.3].
    LowPaprType2,
}

/// What changes from one DM-RS symbol to the next, with transform precoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum SequenceHopping {
    /// Nothing.
    #[default]
    Neither,
    /// The group `u`.
    Group,
    /// The number `v`.
    Sequence,
}

/// The DM-RS of an occasion. Each list has an entry for each DM-RS symbol, and zeros after them.
/// A list that the kind of sequence does not use is all zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dmrs {
    /// The kind of sequence.
    pub sequence: DmrsSequence,
    /// The ports: bit `p` is port `p`. If the grant does not state them, the lowest that it allows.
    pub ports: u16,
    /// n_SCID.
    pub n_scid: u8,
    /// N_ID^0 and N_ID^1, of which n_SCID picks one. Both are 0 for a low-PAPR sequence of type 1.
    pub scrambling_ids: [u16; 2],
    /// `dmrs-Uplink`: each CDM group has a seed of its own.
    pub by_cdm_group: bool,
    /// n_ID^RS, with transform precoding.
    pub pusch_identity: u16,
    /// The hopping of a low-PAPR sequence.
    pub hopping: SequenceHopping,
    /// The seeds of CDM groups 0, 1 and 2. They are alike unless `by_cdm_group`.
    pub c_init: [[u32; 4]; 3],
    /// The sequence groups.
    pub u: [u8; 4],
    /// The base sequence numbers.
    pub v: [u8; 4],
}

/// The PT-RS of an occasion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ptrs {
    /// The symbols that have it, as a mask.
    pub symbols: u16,
    /// L: it is in every symbol, every second or every fourth.
    pub time_density: u8,
    /// Where it lies in such a symbol.
    pub pattern: PtrsPattern,
}

/// Where PT-RS lies in a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PtrsPattern {
    /// Without transform precoding: a subcarrier for each port, in some of the allocated PRBs.
    Subcarriers {
        /// K: it is in every second allocated PRB, or every fourth.
        frequency_density: u8,
        /// k_ref^RB: the first of them, counted among the allocated PRBs.
        first_prb: u8,
        /// PT-RS ports 0 and 1, where they are sent.
        ports: [Option<PtrsPort>; 2],
        /// `ptrs-Power`.
        power: u8,
    },
    /// With transform precoding: groups of samples before the DFT.
    Samples {
        /// The groups.
        groups: u8,
        /// The samples of each.
        samples: u8,
        /// The seed of their sequence.
        c_init: u32,
    },
}

/// A PT-RS port without transform precoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PtrsPort {
    /// The DM-RS port whose sequence and precoding it has.
    pub dmrs_port: u8,
    /// k_ref^RE: its subcarrier in a PRB.
    pub subcarrier: u8,
}

/// One kind of UCI in an occasion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UciPart {
    /// O: its bits, without CRC.
    pub bits: u16,
    /// The index of its β, which goes by the number of bits.
    pub beta_index: u8,
    /// G: its coded bits.
    pub g: u32,
}

/// The UCI of an occasion. A part that is not there has no bits and no coded bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UciParts {
    /// HARQ-ACK. Beside CSI part 1 alone, with no transport block, it is padded to 2 bits. With
    /// CG-UCI the two are coded as one, and `g` is for both.
    pub ack: UciPart,
    /// The coded bits that are reserved for up to 2 bits of HARQ-ACK. Those then puncture the
    /// UL-SCH and CSI part 2, whose own coded bits do not change.
    pub g_ack_reserved: u32,
    /// CSI part 1.
    pub csi1: UciPart,
    /// CSI part 2.
    pub csi2: UciPart,
    /// CG-UCI. It has coded bits of its own only without HARQ-ACK.
    pub cg_uci: UciPart,
    /// α in percent.
    pub scaling_percent: u8,
}

/// How an occasion's transport block is coded. [`Block::size`](crate::Block::size) has the base
/// graph and the number
/// of code blocks, each of which has a CRC of 24 bits if there are several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ulsch {
    /// G: the coded bits of the UL-SCH, of which up to 2 bits of HARQ-ACK may puncture some.
    pub g: u32,
    /// The bits of the transport block's CRC: 16 or 24.
    pub crc_bits: u8,
    /// The lifting size Zc.
    pub zc: u16,
    /// K: the bits of a code block, with its fillers.
    pub k: u16,
    /// The filler bits of a code block.
    pub fillers: u16,
    /// N_cb: the length of a code block's circular buffer.
    pub n_cb: u16,
    /// TBS_LBRM. `None` for a full buffer.
    pub tbs_lbrm: Option<u32>,
    /// Where this occasion starts in that buffer, fillers counted.
    pub k0: u16,
    /// E of the first `short_blocks` code blocks that are sent.
    pub e_short: u32,
    /// E of the others. If there are none, it is `e_short`.
    pub e_long: u32,
    /// The code blocks that get `e_short` bits.
    pub short_blocks: u16,
    /// C': the code blocks that are sent.
    pub sent_blocks: u16,
    /// The code block groups, if the DCI has a CBGTI field.
    pub groups: Option<CodeBlockGroups>,
    /// Whether the soft buffer starts empty here.
    pub new_data: bool,
    /// The code rate times 2048; for a reserved MCS index, that of the block's first transmission.
    pub rate_x2048: u16,
}

/// The code block groups of a transport block [214 6.1.5.1].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CodeBlockGroups {
    /// M, the groups.
    pub count: u8,
    /// Those that are sent: bit `m` is group `m`.
    pub sent: u8,
}
