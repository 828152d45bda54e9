//! The colours of each theme.

use crate::scene::Theme;

/// sRGB with straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    /// An opaque colour from `0xrrggbb`.
    pub const fn hex(rgb: u32) -> Self {
        Self((rgb << 8 | 0xff).to_be_bytes())
    }

    /// This colour with its opacity multiplied.
    pub const fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (alpha as f64 * opacity + 0.5) as u8])
    }

    /// The colour `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let [from, to] = [self, other].map(|colour| f64::from(colour.0[channel]));
            (from + (to - from) * share).round() as u8
        }))
    }

    /// Whether dark ink reads better on it than pale ink.
    pub fn is_light(self) -> bool {
        let [red, green, blue, _] = self.to_unit();
        0.3 * red + 0.59 * green + 0.11 * blue > 0.55
    }

    /// Each channel from 0 to 1.
    pub fn to_unit(self) -> [f32; 4] {
        self.0.map(|channel| f32::from(channel) / 255.0)
    }
}

/// How imagery is muted so that the grid reads first: it is desaturated, and then its black and
/// white become `shadow` and `highlight`.
#[derive(Clone, Copy, Debug)]
pub struct Grade {
    pub saturation: f32,
    pub shadow: Colour,
    pub highlight: Colour,
    /// Laid over water. Paled alike, dark land and dark sea could not be told apart.
    pub sea: Colour,
}

impl Grade {
    /// Leaves imagery in its own colours.
    pub const NONE: Self = Self {
        saturation: 1.0,
        shadow: Colour::hex(0x000000),
        highlight: Colour::hex(0xffffff),
        sea: Colour([0; 4]),
    };
}

/// One theme's colours.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub background: Colour,
    /// The globe without imagery.
    pub ground: Colour,
    pub grade: Grade,
    /// How strongly the side away from the light is shaded, from 0 to 1.
    pub shade: f32,
    pub atmosphere: Colour,
    pub coast: Colour,
    /// Borders as seen from orbit, and state lines.
    pub border: Colour,
    pub near_border: Colour,
    /// The built-in map.
    pub land: Colour,
    pub water: Colour,
    pub river: Colour,
    /// The names of towns.
    pub name: Colour,
    /// Laid over ground that belongs to no tile.
    pub veil: Colour,
    /// Text, and lines that must stand out.
    pub ink: Colour,
    /// Secondary text.
    pub soft_ink: Colour,
    /// Behind ink, so that it reads over anything.
    pub halo: Colour,
    /// The selection.
    pub accent: Colour,
    /// Tile (x, y) takes entry (x + y) mod 8.
    pub palette: [Colour; 8],
    /// Stands in for the palette where tiles are too thin to tell apart.
    pub neutral: Colour,
    pub tint_opacity: f32,
}

/// The palettes follow Okabe and Ito's hues, which survive colour blindness. Entries that meet
/// on the map alternate between warm and cool, or light and dark.
const DARK: Style = Style {
    background: Colour::hex(0x0b1019),
    ground: Colour::hex(0x1d3050),
    grade: Grade {
        saturation: 1.0,
        shadow: Colour::hex(0x0d203c),
        highlight: Colour::hex(0xd0d4d6),
        ..Grade::NONE
    },
    shade: 1.0,
    atmosphere: Colour::hex(0x6fa8ff).faded(0.55),
    coast: Colour::hex(0xe6eef8).faded(0.5),
    border: Colour::hex(0xe6eef8).faded(0.24),
    near_border: Colour::hex(0xe8d9ee).faded(0.55),
    land: Colour::hex(0x3b4543),
    water: Colour::hex(0x132a4a),
    river: Colour::hex(0x4f86c0).faded(0.85),
    name: Colour::hex(0xe3e6df),
    veil: Colour::hex(0x454c58).faded(0.78),
    ink: Colour::hex(0xf4f7fb),
    soft_ink: Colour::hex(0xa4b1c4),
    halo: Colour::hex(0x0b1019).faded(0.8),
    accent: Colour::hex(0x5fd4ff),
    palette: palette([
        0x5cc2ff, 0xff6a3d, 0x1fd1a2, 0xffb224, 0x6b8bff, 0xf7ec55, 0xf585c8, 0xf2f0fa,
    ]),
    neutral: Colour::hex(0xb9b6b4),
    tint_opacity: 0.085,
};

const LIGHT: Style = Style {
    background: Colour::hex(0xffffff),
    ground: Colour::hex(0xe3ebf4),
    grade: Grade {
        saturation: 0.9,
        shadow: Colour::hex(0xbfc4ab),
        highlight: Colour::hex(0xffffff),
        sea: Colour::hex(0xd3e5f6).faded(0.94),
    },
    shade: 0.3,
    atmosphere: Colour::hex(0x6f9fe0).faded(0.4),
    coast: Colour::hex(0x2a3a50).faded(0.6),
    border: Colour::hex(0x2a3a50).faded(0.28),
    near_border: Colour::hex(0x54406a).faded(0.6),
    land: Colour::hex(0xf3f0e6),
    water: Colour::hex(0xbcd7ee),
    river: Colour::hex(0x7fb0dc),
    name: Colour::hex(0x2b3340),
    veil: Colour::hex(0x8b929c).faded(0.7),
    ink: Colour::hex(0x141c28),
    soft_ink: Colour::hex(0x536176),
    halo: Colour::hex(0xffffff).faded(0.85),
    accent: Colour::hex(0x0a55d8),
    palette: palette([
        0x2196e0, 0xd1450a, 0x00916a, 0xe08e00, 0x2a48c4, 0xa89a00, 0xc9589c, 0x2c3340,
    ]),
    neutral: Colour::hex(0x76787c),
    tint_opacity: 0.1,
};

/// Dark lines on pale grey ground, so that nothing depends on hue.
const PRINT: Style = Style {
    ground: Colour::hex(0xf4f4f4),
    grade: Grade {
        saturation: 0.0,
        shadow: Colour::hex(0xc8c8c8),
        highlight: Colour::hex(0xf0f0f0),
        sea: Colour::hex(0xfcfcfc),
    },
    atmosphere: Colour::hex(0x000000).faded(0.25),
    coast: Colour::hex(0x000000).faded(0.55),
    border: Colour::hex(0x000000).faded(0.22),
    near_border: Colour::hex(0x000000).faded(0.5),
    land: Colour::hex(0xdcdcdc),
    water: Colour::hex(0xfcfcfc),
    river: Colour::hex(0xfcfcfc),
    name: Colour::hex(0x1c1c1c),
    veil: Colour::hex(0x8c8c8c).faded(0.7),
    ink: Colour::hex(0x000000),
    soft_ink: Colour::hex(0x484848),
    accent: Colour::hex(0x000000),
    palette: palette([
        0x06304f, 0xa8380a, 0x00382a, 0x8f5a00, 0x16246b, 0x6f6500, 0x4d1238, 0x666666,
    ]),
    neutral: Colour::hex(0x484848),
    tint_opacity: 0.05,
    ..LIGHT
};

const fn palette(rgb: [u32; 8]) -> [Colour; 8] {
    let mut colours = [Colour([0; 4]); 8];
    let mut index = 0;
    while index < colours.len() {
        colours[index] = Colour::hex(rgb[index]);
        index += 1;
    }
    colours
}

impl Style {
    pub const fn of(theme: Theme) -> &'static Self {
        match theme {
            Theme::Dark => &DARK,
            Theme::Light => &LIGHT,
            Theme::Print => &PRINT,
        }
    }

    /// The colours of x and y, as in worked calculations.
    pub const fn axes(&self) -> [Colour; 2] {
        [self.palette[3], self.palette[0]]
    }
}
