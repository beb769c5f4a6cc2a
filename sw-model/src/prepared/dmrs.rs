//! The DM-RS configuration in force [214 6.2.2].

use super::Reasoned;
use super::settings::Settings;
use crate::{DmrsConfig, DmrsType, MappingType};

pub(super) fn config(settings: &Settings, mapping_type: MappingType) -> Reasoned<DmrsConfig> {
    match (settings.configured, settings.msga, mapping_type) {
        (Some(config), ..) => (config.dmrs, "cg-DMRS-Configuration"),
        (_, Some(resource), _) => (
            DmrsConfig::new(
                DmrsType::Type1,
                resource.dmrs_additional_position,
                resource.dmrs_length,
            ),
            "msgA-DMRS-Config",
        ),
        _ if !settings.source.is_non_fallback() => (
            DmrsConfig::default(),
            "the fixed setting of DCI 0_0 and Msg3",
        ),
        (.., MappingType::A) => (
            settings.format().dmrs_mapping_a,
            "dmrs-UplinkForPUSCH-MappingTypeA",
        ),
        (.., MappingType::B) => (
            settings.format().dmrs_mapping_b,
            "dmrs-UplinkForPUSCH-MappingTypeB",
        ),
    }
}
