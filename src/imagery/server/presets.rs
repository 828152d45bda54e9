//! The known tile services, and what they ask of their clients.

use std::ops::RangeInclusive;

use url::Url;

use crate::platform::network::is_within;

/// A public tile service.
pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub template: &'static str,
    /// Any template on these hosts, or under them, is held to the same terms.
    hosts: &'static [&'static str],
    pub(super) max_level: u8,
    pub(super) credit: &'static str,
    pub(super) link: &'static str,
    pub(super) notices: &'static [Notice],
    pub(super) allows_bulk: bool,
}

/// Words that must be added to the credit for some of a service's tiles.
pub struct Notice {
    /// How the paths of those tiles start.
    pub paths: &'static [&'static str],
    pub levels: RangeInclusive<u8>,
    pub text: &'static str,
}

pub static PRESETS: [Preset; 2] = [
    Preset {
        name: "osm",
        title: "OpenStreetMap",
        template: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        hosts: &["tile.openstreetmap.org", "tile.osm.org"],
        max_level: 19,
        credit: "© OpenStreetMap contributors",
        link: "https://www.openstreetmap.org/copyright",
        notices: &[],
        allows_bulk: false,
    },
    Preset {
        name: "gsi",
        title: "GSI (Japan)",
        template: "https://cyberjapandata.gsi.go.jp/xyz/std/{z}/{x}/{y}.png",
        hosts: &["cyberjapandata.gsi.go.jp"],
        max_level: 18,
        credit: "GSI Tiles, Geospatial Information Authority of Japan",
        link: "https://maps.gsi.go.jp/development/ichiran.html",
        notices: &GSI_NOTICES,
        allows_bulk: true,
    },
];

/// In the words that GSI prescribes.
const GSI_NOTICES: [Notice; 3] = [
    Notice {
        paths: &["/xyz/std/"],
        levels: 5..=8,
        text: "The bathymetric contours are derived from those contained within the GEBCO Digital \
               Atlas, published by the BODC on behalf of IOC and IHO (2003) (https://www.gebco.net)",
    },
    Notice {
        paths: &["/xyz/std/"],
        levels: 5..=8,
        text: "Japan Coast Guard: 海上保安庁許可第292502号（水路業務法第25条に基づく類似刊行物）",
    },
    Notice {
        paths: &["/xyz/std/", "/xyz/pale/"],
        levels: 5..=8,
        text: "Shoreline data is derived from: United States. National Imagery and Mapping Agency. \
               \"Vector Map Level 0 (VMAP0).\" Bethesda, MD: Denver, CO: The Agency; USGS \
               Information Services, 1997.",
    },
];

/// The service that an address belongs to.
pub fn service_at(address: &Url) -> Option<&'static Preset> {
    let host = address.host_str()?;
    PRESETS.iter().find(|preset| preset.hosts.iter().any(|known| is_within(host, known)))
}
