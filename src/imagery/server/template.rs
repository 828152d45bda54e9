//! URL templates, and what the known tile services ask of their clients.

use anyhow::Result;
use url::Url;

use crate::imagery::{Credit, redact, secrets};
use crate::support::bad_input::bad_input;
use crate::tiling::{IdKey, Scheme, Tile};

const PLACEHOLDERS: &str = "{z} {x} {y} {-y} {s} {r} {q} {quadkey}";
const SUBDOMAINS: [&str; 3] = ["a", "b", "c"];

/// A public tile service.
pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub template: &'static str,
    /// Any template on this host is held to the same terms.
    host: &'static str,
    max_level: u8,
    credit: &'static str,
    link: &'static str,
    allows_bulk: bool,
}

pub static PRESETS: [Preset; 2] = [
    Preset {
        name: "osm",
        title: "OpenStreetMap",
        template: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        host: "tile.openstreetmap.org",
        max_level: 19,
        credit: "© OpenStreetMap contributors",
        link: "https://www.openstreetmap.org/copyright",
        allows_bulk: false,
    },
    Preset {
        name: "gsi",
        title: "GSI (Japan)",
        template: "https://cyberjapandata.gsi.go.jp/xyz/std/{z}/{x}/{y}.png",
        host: "cyberjapandata.gsi.go.jp",
        max_level: 18,
        credit: "GSI Tiles, Geospatial Information Authority of Japan",
        link: "https://maps.gsi.go.jp/development/ichiran.html",
        allows_bulk: true,
    },
];

/// A checked URL template. It may hold a key, so it has no `Debug` or `Display`.
pub struct Template {
    text: String,
    /// The address of one tile, which stands for the server.
    sample: Url,
    service: Option<&'static Preset>,
}

impl Template {
    /// Reads a preset's name or a URL template.
    pub fn parse(imagery: &str) -> Result<Self> {
        let preset = PRESETS.iter().find(|preset| preset.name == imagery);
        // A browser's address bar escapes the braces.
        let text = [("%7B", "{"), ("%7b", "{"), ("%7D", "}"), ("%7d", "}")].into_iter().fold(
            preset.map_or(imagery, |preset| preset.template).trim().to_owned(),
            |text, (from, to)| text.replace(from, to),
        );
        let refuse = |reason: &str| bad_input(format!("{} {reason}", redact(&text)));
        if text.contains(secrets::MARK) {
            return Err(refuse("was saved without its key: give the whole URL with --imagery"));
        }
        let sample = expand(&text, Tile::new(Scheme::XYZ, 1, 0, 0)?);
        if sample.contains(['{', '}']) {
            return Err(refuse(&format!("has an unknown placeholder: use {PLACEHOLDERS}")));
        }
        let has = |placeholder: &str| text.contains(placeholder);
        if !(has("{q}")
            || has("{quadkey}")
            || has("{z}") && has("{x}") && (has("{y}") || has("{-y}")))
        {
            return Err(refuse(
                "is not a tile URL template: it needs {z}, {x} and {y} or {-y}, or {quadkey}",
            ));
        }
        let sample =
            Url::parse(&sample).map_err(|error| refuse(&format!("is not a URL: {error}")))?;
        if !matches!(sample.scheme(), "http" | "https") {
            return Err(refuse("must start with https:// or http://"));
        }
        let host = format!(".{}", sample.host_str().unwrap_or_default().trim_end_matches('.'));
        let service = PRESETS.iter().find(|preset| host.ends_with(&format!(".{}", preset.host)));
        if let Some(service) = service.filter(|_| sample.scheme() != "https") {
            return Err(refuse(&format!("must start with https:// for {}", service.title)));
        }
        Ok(Self { text, sample, service })
    }

    /// A tile's address, with spaces and other letters escaped.
    pub fn url(&self, tile: Tile) -> String {
        let expanded = expand(&self.text, tile);
        Url::parse(&expanded).map_or(expanded, String::from)
    }

    pub fn host(&self) -> &str {
        self.sample.host_str().unwrap_or_default()
    }

    /// `http` or `https`.
    pub fn protocol(&self) -> &str {
        self.sample.scheme()
    }

    pub fn max_level(&self) -> u8 {
        self.service.map_or(Scheme::XYZ.max_level(), |service| service.max_level)
    }

    pub fn credit(&self) -> Credit {
        match self.service {
            Some(service) => Credit { text: service.credit.to_owned(), link: Some(service.link) },
            None => Credit { text: format!("Tiles from {}", self.host()), link: None },
        }
    }

    /// Refuses `job`, which draws many pictures, if the service forbids bulk fetching.
    pub fn check_bulk_use(&self, job: &str) -> Result<()> {
        match self.service {
            Some(service) if !service.allows_bulk => Err(bad_input(format!(
                "{job} cannot use {}: {}'s tile policy forbids bulk fetching; use a tileset or another server",
                service.name, service.title
            ))),
            _ => Ok(()),
        }
    }
}

fn expand(template: &str, tile: Tile) -> String {
    let quadkey = tile.id(IdKey::Quadkey).unwrap_or_default();
    template
        .replace("{z}", &tile.z().to_string())
        .replace("{x}", &tile.x().to_string())
        .replace("{y}", &tile.y().to_string())
        .replace("{-y}", &tile.cell().row.to_string())
        // A tile keeps its subdomain, and so its place in the cache.
        .replace("{s}", SUBDOMAINS[(tile.x() + tile.y()) as usize % SUBDOMAINS.len()])
        .replace("{r}", "")
        .replace("{q}", &quadkey)
        .replace("{quadkey}", &quadkey)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_and_presets_expand() {
        // Tile 3/3/5 is quadkey 213 in Bing's description of its tile system.
        let url = |text: &str| {
            Template::parse(text).unwrap().url(Tile::new(Scheme::XYZ, 3, 3, 5).unwrap())
        };
        assert_eq!(url("osm"), "https://tile.openstreetmap.org/3/3/5.png");
        assert_eq!(url("gsi"), "https://cyberjapandata.gsi.go.jp/xyz/std/3/3/5.png");
        assert_eq!(url("http://{s}.a.test/{z}/{x}/{-y}{r}.png"), "http://c.a.test/3/3/2.png");
        assert_eq!(
            url("http://a.test/my map/{q}?k=%7Bquadkey%7D"),
            "http://a.test/my%20map/213?k=213"
        );
    }

    #[test]
    fn a_known_host_is_held_to_its_terms_however_it_is_named() {
        for text in ["osm", "https://{s}.TILE.openstreetmap.org/{z}/{x}/{y}.png"] {
            let template = Template::parse(text).unwrap();
            assert_eq!(template.max_level(), 19);
            assert_eq!(template.credit().text, "© OpenStreetMap contributors");
            assert!(template.check_bulk_use("batch").unwrap_err().to_string().contains("policy"));
        }
        let gsi = Template::parse("gsi").unwrap();
        assert_eq!(gsi.max_level(), 18);
        assert!(gsi.check_bulk_use("batch").is_ok());
    }

    #[test]
    fn a_bad_template_is_refused_without_its_key() {
        for (text, reason) in [
            ("https://a.test/map.png?key=hush", "needs {z}"),
            ("https://a.test/{z}/{x}?key=hush", "needs {z}"),
            ("https://a.test/{zoom}/{x}/{y}?key=hush", "unknown placeholder"),
            ("ftp://me:hush@a.test/{q}", "must start with https://"),
            ("https://a.test:99999/{q}?key=hush", "not a URL"),
            ("https://a.test/{q}?key=REDACTED", "without its key"),
            ("http://tile.openstreetmap.org/{z}/{x}/{y}.png", "https:// for OpenStreetMap"),
        ] {
            let message = Template::parse(text).err().unwrap().to_string();
            assert!(message.contains(reason) && !message.contains("hush"), "{message}");
        }
    }
}
