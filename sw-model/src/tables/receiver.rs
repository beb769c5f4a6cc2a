//! The tables behind receiver parameters.

/// β of HARQ-ACK and of CG-UCI times 1000, by index [213 Table 9.3-1].
pub const BETA_ACK_X1000: [u32; 21] = [
    1000, 2000, 2500, 3125, 4000, 5000, 6250, 8000, 10000, 12625, 15875, 20000, 31000, 50000,
    80000, 126_000, 600, 400, 200, 100, 50,
];

/// β of either part of CSI times 1000, by index [213 Table 9.3-2].
pub const BETA_CSI_X1000: [u32; 19] = [
    1125, 1250, 1375, 1625, 1750, 2000, 2250, 2500, 2875, 3125, 3500, 4000, 5000, 6250, 8000,
    10000, 12625, 15875, 20000,
];

/// α in percent, in the order of `scaling`.
pub const SCALING_PERCENT: [u8; 4] = [50, 65, 80, 100];

/// The LDPC lifting sizes, rising [212 Table 5.3.2-1].
pub const LIFTING_SIZES: [u16; 51] = [
    2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 26, 28, 30, 32, 36, 40, 44,
    48, 52, 56, 60, 64, 72, 80, 88, 96, 104, 112, 120, 128, 144, 160, 176, 192, 208, 224, 240, 256,
    288, 320, 352, 384,
];

/// For base graphs 1 and 2, where each redundancy version starts in a full buffer, in units of Zc
/// [212 Table 5.4.2.1-2].
pub const RV_STARTS: [[u8; 4]; 2] = [[0, 17, 33, 56], [0, 13, 25, 43]];

/// n_PRB,LBRM is the first of these that the widest bandwidth part does not exceed, else the last
/// [212 Table 5.4.2.1-1].
pub const LBRM_PRBS: [u16; 7] = [32, 66, 107, 135, 162, 217, 273];

/// For DM-RS types 1 and 2, the subcarrier of PT-RS by DM-RS port and `resourceElementOffset`
/// [211 Table 6.4.1.2.2.1-1].
#[rustfmt::skip]
pub const PTRS_SUBCARRIERS: [&[[u8; 4]]; 2] = [
    &[[0, 2, 6, 8], [2, 4, 8, 10], [1, 3, 7, 9], [3, 5, 9, 11]],
    &[[0, 1, 6, 7], [1, 6, 7, 0], [2, 3, 8, 9], [3, 8, 9, 2], [4, 5, 10, 11], [5, 10, 11, 4]],
];

/// The PT-RS groups and the samples of each, from each threshold of `sampleDensity`
/// [214 Table 6.2.3.2-1].
pub const PTRS_GROUPS: [(u8, u8); 5] = [(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)];

/// For each rank from 1 and each TPMI of two antenna ports, the layers that are sent from port 1001
/// alone, and so share PT-RS port 1 [211 Tables 6.3.1.5-1, -4; 214 6.2.3.1]. Bit `i` is layer `i`.
pub const PTRS_PORT1_LAYERS_OF_2: [&[u8]; 2] = [&[0, 1, 0, 0, 0, 0], &[0b10, 0, 0]];

/// The same for four antenna ports, and the layers on ports 1001 and 1003 alone
/// [211 Tables 6.3.1.5-3, -5, -6, -7].
#[rustfmt::skip]
pub const PTRS_PORT1_LAYERS_OF_4: [&[u8]; 4] = [
    &[0, 1, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    &[0b10, 0, 0b10, 0b01, 0b11, 0b10, 0b10, 0b10, 0b10, 0b10, 0b10, 0b10, 0b10, 0b10,
      0, 0, 0, 0, 0, 0, 0, 0],
    &[0b010, 0b110, 0b110, 0, 0, 0, 0],
    &[0b1010, 0b1100, 0b1100, 0, 0],
];
