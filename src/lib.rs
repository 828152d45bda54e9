//! Exact map tile maths, and the program that shows tile grids on a 3D Earth.
//!
//! ```
//! use tileglobe::earth::LonLat;
//! use tileglobe::tiling::Scheme;
//!
//! let tile = Scheme::XYZ.tile_at(LonLat::new(13.36937, 52.52507)?, 14)?;
//! assert_eq!(tile.to_string(), "14/8800/5372");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`earth`] and [`tiling`] are the maths, which needs no Bevy if the default `viewer` feature is
//! turned off. With it, `globe` draws pictures and puts the globe in a Bevy app.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]
#![cfg_attr(
    any(not(feature = "viewer"), target_arch = "wasm32"),
    allow(
        dead_code,
        unused_imports,
        reason = "the lower layers serve the viewer and the commands"
    )
)]

#[cfg(feature = "viewer")]
mod builder;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod draw;
pub mod earth;
mod export;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "viewer")]
pub mod globe;
mod grid;
mod imagery;
mod input;
mod link;
mod open;
mod places;
mod platform;
mod scene;
mod support;
mod tally;
mod teach;
pub mod tiling;
#[cfg(feature = "viewer")]
mod viewer;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main as run_command_line;
