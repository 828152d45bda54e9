//! How each option's value is spelt. Flags and files share one spelling.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Backdrop, Columns, Height, RowLevel, RowOrder, VectorLayers};
use crate::earth::Bounds;
use crate::grid::Grid;
use crate::input::crs::Crs;
use crate::input::geometry::parse_box;
use crate::scene::{
    Background, Compare, Coverage, GridColour, Labels, Layer, Overlay, Ramp, Size, Theme, Zoom,
};
use crate::tally::{Classes, Stat};
use crate::tiling::{IdKey, Scheme};

/// A value that reads back exactly as it was written.
pub trait Value: Sized {
    /// Whether a list of these may be one text with commas.
    const IS_WORD: bool = false;
    /// The error names the text and what is allowed.
    fn read(text: &str) -> Result<Self, String>;
    fn write(&self) -> toml::Value;
}

/// A value, or the word `none`, with which a flag can clear what a file has set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OrNone<T>(pub Option<T>);

impl<T: Value> Value for OrNone<T> {
    const IS_WORD: bool = T::IS_WORD;

    fn read(text: &str) -> Result<Self, String> {
        let is_none = text.is_empty() || is_word(text, "none");
        Ok(Self(if is_none { None } else { Some(T::read(text)?) }))
    }

    fn write(&self) -> toml::Value {
        self.0.as_ref().map_or_else(|| "none".into(), T::write)
    }
}

/// Parses one of an enum's names or `none`, and lists them in help and completions.
pub fn choices<T>() -> impl TypedValueParser<Value = OrNone<T>>
where
    T: Value + ValueEnum + Send + Sync + 'static,
{
    let names = T::value_variants().iter().filter_map(T::to_possible_value);
    PossibleValuesParser::new(names.chain([PossibleValue::new("none").alias("")]))
        .try_map(|name| OrNone::read(&name))
}

fn is_word(text: &str, word: &str) -> bool {
    text.trim().eq_ignore_ascii_case(word)
}

fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

macro_rules! enum_values {
    ($($choice:ty),*) => {$(
        impl Value for $choice {
            const IS_WORD: bool = true;

            fn read(text: &str) -> Result<Self, String> {
                <Self as ValueEnum>::from_str(text.trim(), true).map_err(|_| {
                    let names: Vec<String> = Self::value_variants().iter().map(name_of).collect();
                    format!("unknown value {text:?}: choose from {}", names.join(", "))
                })
            }

            fn write(&self) -> toml::Value {
                name_of(self).into()
            }
        }
    )*};
}
enum_values!(Classes, Coverage, Labels, Layer, Overlay, Ramp, Stat, Theme);

macro_rules! parsed_values {
    ($($parsed:ty),*) => {$(
        impl Value for $parsed {
            fn read(text: &str) -> Result<Self, String> {
                text.parse::<Self>().map_err(|error| error.to_string())
            }

            fn write(&self) -> toml::Value {
                self.to_string().into()
            }
        }
    )*};
}
parsed_values!(Crs, Grid, Scheme, IdKey, String);

impl Value for bool {
    fn read(text: &str) -> Result<Self, String> {
        text.trim()
            .to_lowercase()
            .parse()
            .map_err(|_| format!("{text:?} is neither true nor false"))
    }

    fn write(&self) -> toml::Value {
        (*self).into()
    }
}

impl Value for RowOrder {
    fn read(text: &str) -> Result<Self, String> {
        if is_word(text, "auto") { Ok(Self(None)) } else { Scheme::read(text).map(Some).map(Self) }
    }

    fn write(&self) -> toml::Value {
        self.0.as_ref().map_or_else(|| "auto".into(), Scheme::write)
    }
}

impl Value for Columns {
    fn read(text: &str) -> Result<Self, String> {
        let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
        Ok(Self(names.filter(|_| !is_word(text, "none")).map(str::to_owned).collect()))
    }

    fn write(&self) -> toml::Value {
        self.0.clone().into()
    }
}

impl Value for VectorLayers {
    fn read(text: &str) -> Result<Self, String> {
        let Columns(names) = Columns::read(text)?;
        Ok(Self((!is_word(text, "all")).then_some(names)))
    }

    fn write(&self) -> toml::Value {
        match &self.0 {
            None => "all".into(),
            Some(names) if names.is_empty() => "none".into(),
            Some(names) => names.clone().into(),
        }
    }
}

impl Value for PathBuf {
    fn read(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    fn write(&self) -> toml::Value {
        self.to_string_lossy().as_ref().into()
    }
}

impl Value for f64 {
    fn read(text: &str) -> Result<Self, String> {
        let number = text.trim().replace('−', "-").parse();
        number.map_err(|_| format!("{text:?} is not a number such as 12 or -33.9"))
    }

    fn write(&self) -> toml::Value {
        (*self).into()
    }
}

impl Value for Zoom {
    fn read(text: &str) -> Result<Self, String> {
        if is_word(text, "auto") {
            return Ok(Self::Auto);
        }
        let level = text.trim().parse().map(Self::Level);
        level.map_err(|_| format!("{text:?} is not a level: it must be from 0 to 30, or auto"))
    }

    fn write(&self) -> toml::Value {
        match self {
            Self::Level(level) => (*level).into(),
            Self::Auto => "auto".into(),
        }
    }
}

impl Value for RowLevel {
    fn read(text: &str) -> Result<Self, String> {
        let level = text.trim().parse().ok().filter(|level| *level <= 30);
        level.map(Self).ok_or_else(|| format!("{text:?} is not a level: it must be from 0 to 30"))
    }

    fn write(&self) -> toml::Value {
        self.0.into()
    }
}

impl Value for Height {
    fn read(text: &str) -> Result<Self, String> {
        if is_word(text, "auto") {
            return Ok(Self(None));
        }
        let lower = text.trim().to_lowercase();
        let metres = match lower.strip_suffix("km") {
            Some(kilometres) => f64::read(kilometres).map(|kilometres| kilometres * 1000.0),
            None => f64::read(lower.strip_suffix('m').unwrap_or(&lower)),
        };
        metres.map(|metres| Self(Some(metres))).map_err(|_| {
            format!("{text:?} is not a height: give metres, kilometres as in 13000km, or auto")
        })
    }

    fn write(&self) -> toml::Value {
        self.0.map_or_else(|| "auto".into(), toml::Value::Float)
    }
}

impl Value for Compare {
    fn read(text: &str) -> Result<Self, String> {
        let Some((name, level)) = text.rsplit_once(':').filter(|_| Grid::read(text).is_err())
        else {
            return Ok(Self { grid: Grid::read(text)?, level: None });
        };
        let grid = Grid::read(name)?;
        let (first, last) = grid.levels().into_inner();
        match level.trim().parse() {
            Ok(level) if (first..=last).contains(&level) => Ok(Self { grid, level: Some(level) }),
            _ => Err(format!("{level:?} is not a level: {grid} has levels {first} to {last}")),
        }
    }

    fn write(&self) -> toml::Value {
        let level = self.level.map(|level| format!(":{level}")).unwrap_or_default();
        format!("{}{level}", self.grid).into()
    }
}

impl Value for Bounds {
    fn read(text: &str) -> Result<Self, String> {
        parse_box(text)
    }

    fn write(&self) -> toml::Value {
        self.to_array().to_vec().into()
    }
}

impl Value for Backdrop {
    fn read(text: &str) -> Result<Self, String> {
        if is_word(text, "theme") {
            return Ok(Self(None));
        }
        if is_word(text, "transparent") {
            return Ok(Self(Some(Background::Transparent)));
        }
        read_colour(text).map(|rgb| Self(Some(Background::Colour(rgb)))).ok_or_else(|| {
            format!("{text:?} is not a background: give #rrggbb, transparent or theme")
        })
    }

    fn write(&self) -> toml::Value {
        match self.0 {
            None => "theme".into(),
            Some(Background::Transparent) => "transparent".into(),
            Some(Background::Colour(rgb)) => write_colour(rgb),
        }
    }
}

impl Value for GridColour {
    fn read(text: &str) -> Result<Self, String> {
        let colour = if is_word(text, "checker") {
            Some(Self::Checker)
        } else {
            read_colour(text).map(Self::One)
        };
        colour.ok_or_else(|| format!("{text:?} is not a grid colour: give #rrggbb or checker"))
    }

    fn write(&self) -> toml::Value {
        match *self {
            Self::Checker => "checker".into(),
            Self::One(rgb) => write_colour(rgb),
        }
    }
}

fn read_colour(text: &str) -> Option<[u8; 3]> {
    let digits = text.trim().trim_start_matches('#');
    let [_, rgb @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    (digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some(rgb)
}

fn write_colour([red, green, blue]: [u8; 3]) -> toml::Value {
    format!("#{red:02x}{green:02x}{blue:02x}").into()
}

impl Value for Size {
    fn read(text: &str) -> Result<Self, String> {
        let size = text.split_once(['x', 'X', '×', ',']).and_then(|(width, height)| {
            Some(Self { width: width.trim().parse().ok()?, height: height.trim().parse().ok()? })
        });
        size.ok_or_else(|| {
            format!("{text:?} is not a size: give WIDTHxHEIGHT, each from 1 to {}", Self::MAX_SIDE)
        })
    }

    fn write(&self) -> toml::Value {
        format!("{}x{}", self.width, self.height).into()
    }
}

/// A TOML value as it would be typed after a flag.
pub fn flag_text(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Float(number) => number.to_string(),
        toml::Value::Array(items) => items.iter().map(flag_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// For serde: an option that has one value.
pub mod one {
    use super::*;

    pub fn serialize<T: Value, S: Serializer>(value: &Option<T>, to: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(T::write).serialize(to)
    }

    pub fn deserialize<'de, T: Value, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<T>, D::Error> {
        T::read(&flag_text(&toml::Value::deserialize(from)?)).map(Some).map_err(Error::custom)
    }
}

/// For serde: an option that has a list. A single value needs no brackets.
pub mod list {
    use super::*;

    pub fn serialize<T: Value, S: Serializer>(
        values: &Option<Vec<T>>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        values.as_ref().map(|values| values.iter().map(T::write).collect::<Vec<_>>()).serialize(to)
    }

    pub fn deserialize<'de, T: Value, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<Vec<T>>, D::Error> {
        let values: Result<Vec<T>, String> = match toml::Value::deserialize(from)? {
            toml::Value::Array(items) => {
                items.iter().map(|item| T::read(&flag_text(item))).collect()
            }
            words if T::IS_WORD => flag_text(&words).split(',').map(T::read).collect(),
            single => T::read(&flag_text(&single)).map(|value| vec![value]),
        };
        values.map(Some).map_err(Error::custom)
    }
}
