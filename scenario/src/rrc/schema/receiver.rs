//! The types that only receiver parameters need. None has a field that a dump must show.

use super::Type::{Choice, Enumerated, Integer, List, Sequence};
use super::*;

pub(super) const PTRS: Type = Sequence(&[
    need_r(
        "transformPrecoderDisabled",
        Sequence(&[
            need_r("frequencyDensity", INTEGERS),
            need_r("timeDensity", INTEGERS),
            need_r("maxNrofPorts", Enumerated("n1 n2")),
            need_r(
                "resourceElementOffset",
                Enumerated("offset01 offset10 offset11"),
            ),
            need_r("ptrs-Power", Enumerated("p00 p01 p10 p11")),
        ]),
    ),
    need_r(
        "transformPrecoderEnabled",
        Sequence(&[
            need_r("sampleDensity", INTEGERS),
            need_r("timeDensityTransformPrecoding", Enumerated("d2")),
        ]),
    ),
]);

pub(super) const UNPRECODED_DMRS: Type = Sequence(&[
    need_r("scramblingID0", Integer),
    need_r("scramblingID1", Integer),
    need_r("dmrs-Uplink-r16", ENABLED),
]);

const BETA_OFFSETS: Type = Sequence(&[
    need_r("betaOffsetACK-Index1", Integer),
    need_r("betaOffsetACK-Index2", Integer),
    need_r("betaOffsetACK-Index3", Integer),
    need_r("betaOffsetCSI-Part1-Index1", Integer),
    need_r("betaOffsetCSI-Part1-Index2", Integer),
    need_r("betaOffsetCSI-Part2-Index1", Integer),
    need_r("betaOffsetCSI-Part2-Index2", Integer),
]);

pub(super) const BETA_CHOICE: Type = Choice(&[
    always("dynamic", List(&BETA_OFFSETS)),
    always("semiStatic", BETA_OFFSETS),
]);

const SCALING: Type = Enumerated("f0p5 f0p65 f0p8 f1");

pub(super) const UCI_ON_PUSCH: Type = Sequence(&[
    need_m("betaOffsets", BETA_CHOICE),
    need_r("scaling", SCALING),
]);

pub(super) const UCI_ON_PUSCH_DCI_0_2: Type = Sequence(&[
    need_m(
        "betaOffsetsDCI-0-2-r16",
        Choice(&[
            always(
                "dynamicDCI-0-2-r16",
                Choice(&[
                    always("oneBit-r16", List(&BETA_OFFSETS)),
                    always("twoBits-r16", List(&BETA_OFFSETS)),
                ]),
            ),
            always("semiStaticDCI-0-2-r16", BETA_OFFSETS),
        ]),
    ),
    need_r("scalingDCI-0-2-r16", SCALING),
]);

pub(super) const CODE_BLOCK_GROUPS: Type = Sequence(&[need_r(
    "maxCodeBlockGroupsPerTransportBlock",
    Type::Numbered("n", ranges::CODE_BLOCK_GROUPS),
)]);

pub(super) const CHANNEL_ACCESS: Type = Sequence(&[
    unread(ANY),
    need_r("ul-toDL-COT-SharingED-Threshold-r16", Integer),
]);
