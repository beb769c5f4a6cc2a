//! The MCS tables and the small transport block sizes.

use McsRow::{Rate, RateOverQ, Reserved, ReservedQ};

/// One of the five MCS tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum McsTable {
    /// [214 Table 5.1.3.1-1].
    #[default]
    Qam64,
    /// [214 Table 5.1.3.1-2].
    Qam256,
    /// [214 Table 5.1.3.1-3].
    Qam64LowSe,
    /// [214 Table 6.1.4.1-1], for transform precoding.
    TpQam64,
    /// [214 Table 6.1.4.1-2], for transform precoding.
    TpQam64LowSe,
}

impl McsTable {
    /// Every table, in the order of [`MCS_TABLES`].
    pub const ALL: [Self; 5] = [
        Self::Qam64,
        Self::Qam256,
        Self::Qam64LowSe,
        Self::TpQam64,
        Self::TpQam64LowSe,
    ];

    /// The name in results.
    pub const fn name(self) -> &'static str {
        ["qam64", "qam256", "qam64LowSE", "tp_qam64", "tp_qam64LowSE"][self as usize]
    }

    /// The rows, by I_MCS.
    pub const fn rows(self) -> &'static [McsRow; 32] {
        &MCS_TABLES[self as usize]
    }

    /// [`McsRow::get`] of the row `index`, which is below 32, in one look-up.
    #[inline]
    pub(crate) fn modulation(self, index: u8, pi2_bpsk: bool) -> (u8, Option<u16>) {
        type Modulation = (u8, Option<u16>);
        static ALL: [[[Modulation; 2]; 32]; 5] = {
            let (mut all, mut i) = ([[[(0, None); 2]; 32]; 5], 0);
            while i < 5 * 32 {
                let row = MCS_TABLES[i / 32][i % 32];
                all[i / 32][i % 32] = [row.get(false), row.get(true)];
                i += 1;
            }
            all
        };
        ALL[self as usize][usize::from(index)][usize::from(pi2_bpsk)]
    }
}

/// A row of an MCS table. Rates are times 2048; q is 1 with π/2-BPSK, else 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum McsRow {
    /// A modulation order and a rate.
    Rate(u8, u16),
    /// The modulation order is q, and the rate is this over q.
    RateOverQ(u16),
    /// A reserved row with this modulation order.
    Reserved(u8),
    /// A reserved row whose modulation order is q.
    ReservedQ,
}

impl McsRow {
    /// The modulation order, and the rate times 2048 unless the row is reserved.
    pub const fn get(self, pi2_bpsk: bool) -> (u8, Option<u16>) {
        match (self, pi2_bpsk) {
            (Rate(qm, rate), _) => (qm, Some(rate)),
            (RateOverQ(rate), true) => (1, Some(rate)),
            (RateOverQ(rate), false) => (2, Some(rate / 2)),
            (Reserved(qm), _) => (qm, None),
            (ReservedQ, true) => (1, None),
            (ReservedQ, false) => (2, None),
        }
    }
}

/// A row from its rate times 1024, as the standard prints it.
const fn r(qm: u8, rate_x1024: u16) -> McsRow {
    Rate(qm, 2 * rate_x1024)
}

/// A row whose printed rate is `rate_x1024 / q`.
const fn q(rate_x1024: u16) -> McsRow {
    RateOverQ(2 * rate_x1024)
}

/// The rows of each [`McsTable`].
#[rustfmt::skip]
pub const MCS_TABLES: [[McsRow; 32]; 5] = [
    [
        r(2, 120), r(2, 157), r(2, 193), r(2, 251), r(2, 308), r(2, 379), r(2, 449), r(2, 526),
        r(2, 602), r(2, 679), r(4, 340), r(4, 378), r(4, 434), r(4, 490), r(4, 553), r(4, 616),
        r(4, 658), r(6, 438), r(6, 466), r(6, 517), r(6, 567), r(6, 616), r(6, 666), r(6, 719),
        r(6, 772), r(6, 822), r(6, 873), r(6, 910), r(6, 948), Reserved(2), Reserved(4), Reserved(6),
    ],
    [
        r(2, 120), r(2, 193), r(2, 308), r(2, 449), r(2, 602), r(4, 378), r(4, 434), r(4, 490),
        r(4, 553), r(4, 616), r(4, 658), r(6, 466), r(6, 517), r(6, 567), r(6, 616), r(6, 666),
        r(6, 719), r(6, 772), r(6, 822), r(6, 873), Rate(8, 1365), r(8, 711), r(8, 754), r(8, 797),
        r(8, 841), r(8, 885), Rate(8, 1833), r(8, 948), Reserved(2), Reserved(4), Reserved(6), Reserved(8),
    ],
    [
        r(2, 30), r(2, 40), r(2, 50), r(2, 64), r(2, 78), r(2, 99), r(2, 120), r(2, 157),
        r(2, 193), r(2, 251), r(2, 308), r(2, 379), r(2, 449), r(2, 526), r(2, 602), r(4, 340),
        r(4, 378), r(4, 434), r(4, 490), r(4, 553), r(4, 616), r(6, 438), r(6, 466), r(6, 517),
        r(6, 567), r(6, 616), r(6, 666), r(6, 719), r(6, 772), Reserved(2), Reserved(4), Reserved(6),
    ],
    [
        q(240), q(314), r(2, 193), r(2, 251), r(2, 308), r(2, 379), r(2, 449), r(2, 526),
        r(2, 602), r(2, 679), r(4, 340), r(4, 378), r(4, 434), r(4, 490), r(4, 553), r(4, 616),
        r(4, 658), r(6, 466), r(6, 517), r(6, 567), r(6, 616), r(6, 666), r(6, 719), r(6, 772),
        r(6, 822), r(6, 873), r(6, 910), r(6, 948), ReservedQ, Reserved(2), Reserved(4), Reserved(6),
    ],
    [
        q(60), q(80), q(100), q(128), q(156), q(198), r(2, 120), r(2, 157),
        r(2, 193), r(2, 251), r(2, 308), r(2, 379), r(2, 449), r(2, 526), r(2, 602), r(2, 679),
        r(4, 378), r(4, 434), r(4, 490), r(4, 553), r(4, 616), r(4, 658), r(4, 699), r(4, 772),
        r(6, 567), r(6, 616), r(6, 666), r(6, 772), ReservedQ, Reserved(2), Reserved(4), Reserved(6),
    ],
];

/// The sizes for N_info up to 3824 [214 Table 5.1.3.2-1].
pub const SMALL_TBS: [u16; 93] = [
    24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168, 176, 184,
    192, 208, 224, 240, 256, 272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480, 504, 528,
    552, 576, 608, 640, 672, 704, 736, 768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192,
    1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088,
    2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496,
    3624, 3752, 3824,
];
