//! How vector tiles look without a style: a layer's name gives its colour and its place.

/// All that decides a tile's image, besides the tile.
#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    pub land: [u8; 3],
    pub water: [u8; 3],
    pub palette: Palette,
    /// `None` for all.
    pub layers: Option<Vec<String>>,
    /// Multiplies the width of lines and points.
    pub scale: f32,
    /// Whether half as many pixels a side will do, as the tiles are seen from afar.
    pub is_small: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Dark,
    Light,
    Grey,
}

/// What a layer is taken to hold, from the lowest on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Land,
    Countries,
    Cover,
    Use,
    Park,
    Water,
    Waterway,
    Airport,
    Building,
    Barrier,
    Label,
    Rail,
    Road,
    Boundary,
    Other,
}

/// A name takes the first role of which it has a word.
const WORDS: [(Role, &[&str]); 14] = [
    (Role::Label, &["label", "labels", "name", "names", "housenumber", "housenum", "addresses"]),
    (Role::Waterway, &["waterway", "waterways", "river", "rivers", "stream", "streams"]),
    (Role::Water, &["water", "ocean", "oceans", "sea", "lake", "lakes"]),
    (Role::Cover, &["landcover", "natural", "hillshade", "contour", "contours"]),
    (Role::Use, &["landuse", "sites"]),
    (Role::Park, &["park", "parks", "forest", "forests"]),
    (Role::Airport, &["aeroway", "aeroways"]),
    (Role::Building, &["building", "buildings"]),
    (Role::Barrier, &["barrier", "structure"]),
    (Role::Rail, &["rail", "railway", "railways", "transit"]),
    (
        Role::Road,
        &[
            "road",
            "roads",
            "street",
            "streets",
            "highway",
            "highways",
            "transportation",
            "bridge",
            "tunnel",
        ],
    ),
    (Role::Boundary, &["admin", "boundary", "boundaries", "border", "borders"]),
    (Role::Countries, &["countries"]),
    (Role::Land, &["earth", "land"]),
];

/// For other names, on a dark ground and on a light one.
const OTHERS: [[u32; 2]; 10] = [
    [0xf2a65a, 0xd9730d],
    [0x6fd0c0, 0x128a7c],
    [0xe887b8, 0xc2408a],
    [0xb9d86a, 0x6b9414],
    [0xa99bf5, 0x6650c8],
    [0xf2d85c, 0xb08c00],
    [0xf28072, 0xcc3f30],
    [0x7cb8f5, 0x2a72c4],
    [0x7fd68a, 0x2c9440],
    [0xd49be8, 0x9a44b8],
];

impl Role {
    pub fn of(name: &str) -> Self {
        let name = name.to_ascii_lowercase().replace("land_", "land");
        let has = |words: &[&str]| {
            name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
        };
        WORDS.iter().find(|(_, words)| has(words)).map_or(Self::Other, |(role, _)| *role)
    }

    /// The widths of its lines and of its points, in pixels of a tile's image.
    pub fn widths_px(self) -> [f32; 2] {
        match self {
            Self::Label => [1.0, 4.5],
            Self::Barrier | Self::Cover | Self::Building => [1.0, 4.0],
            Self::Road | Self::Rail => [1.5, 3.0],
            _ => [2.0, 8.0],
        }
    }
}

impl Look {
    pub fn shows(&self, name: &str) -> bool {
        self.layers.as_ref().is_none_or(|names| names.iter().any(|own| own == name))
    }

    /// The same for a name in every tile, tileset and run.
    pub fn colour(&self, name: &str) -> [u8; 3] {
        let role = Role::of(name);
        let [dark, light] = match role {
            Role::Land => return self.land,
            Role::Water if self.palette == Palette::Grey => return self.water,
            Role::Water => [0x1d4573, 0x9cc4e8],
            Role::Countries => [0x5c6b5e, 0xe4dcc0],
            Role::Cover => [0x405a46, 0xd3e3bd],
            Role::Use => [0x4b6348, 0xc9ddb0],
            Role::Park => [0x3f7550, 0xaed6a0],
            Role::Waterway => [0x4f86c0, 0x5f9fd6],
            Role::Airport => [0x73708a, 0xc4c0d4],
            Role::Building => [0xb08f76, 0xa8765a],
            Role::Barrier => [0x7d7a70, 0xb0aa9c],
            Role::Rail => [0xb79ac4, 0x8a6f9c],
            Role::Road => [0xc9c6b8, 0x7c7a78],
            Role::Boundary => [0xd9a8dc, 0x9a5ca4],
            Role::Label | Role::Other => {
                // FNV-1a, since the standard hasher may change.
                let hash = name.bytes().fold(0x811c_9dc5_u32, |hash, byte| {
                    (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
                });
                OTHERS[hash as usize % OTHERS.len()]
            }
        };
        let [_, red, green, blue] =
            if self.palette == Palette::Dark { dark } else { light }.to_be_bytes();
        let grey = 0.26 * f32::from(red) + 0.5 * f32::from(green) + 0.09 * f32::from(blue);
        if self.palette == Palette::Grey { [grey as u8; 3] } else { [red, green, blue] }
    }
}
