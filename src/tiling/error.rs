//! Why a scheme, level, tile or id was refused.

use thiserror::Error;

use super::{IdKey, Scheme};

/// A bad scheme, level, tile or id. Each message names the value and what is allowed.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum TileError {
    /// No scheme has this name.
    #[error("unknown scheme {0:?}: choose from {names}", names = Scheme::ALL.iter().map(|scheme| scheme.name()).collect::<Vec<_>>().join(", "))]
    UnknownScheme(String),
    /// No kind of id has this name.
    #[error("unknown id key {0:?}: choose from {names}", names = IdKey::ALL.iter().map(|key| key.name()).collect::<Vec<_>>().join(", "))]
    UnknownKey(String),
    /// The scheme has no such level.
    #[error("level {level} is out of range: {scheme} has levels 0 to {}", scheme.max_level())]
    Level {
        /// The scheme that was asked.
        scheme: Scheme,
        /// The level that it lacks.
        level: i64,
    },
    /// The level has no such column or row.
    #[error(
        "{axis} {value} is out of range: at level {level} of {scheme} it must be from 0 to {max}"
    )]
    Index {
        /// The scheme that was asked.
        scheme: Scheme,
        /// The tile's level.
        level: u8,
        /// `'x'` or `'y'`.
        axis: char,
        /// The index that was given.
        value: i64,
        /// The highest index allowed.
        max: u32,
    },
    /// The text is not an id of this kind.
    #[error("{text:?} is not a valid {key} id: {reason}")]
    Id {
        /// The kind of id expected.
        key: IdKey,
        /// The text that was given, cut short if it is long.
        text: String,
        /// What is allowed.
        reason: String,
    },
}
