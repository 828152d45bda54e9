//! Where the camera stands, in the user's terms.

use std::ops::RangeInclusive;

use crate::earth::{Bounds, LonLat};
use crate::grid::Cell;

/// What the camera looks at. It also says what must fit when no height is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// A view with land in it, or the middle of the flat map. The whole globe or map fits.
    Home,
    /// A ground point. The whole globe or map fits.
    Point(LonLat),
    /// The centre of a tile or a cell. It fits, with its neighbours round it.
    Cell(Cell),
    /// The middle of a box. The box fits.
    Box(Bounds),
}

/// The camera, apart from the size of the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub aim: Aim,
    /// The distance from the ground point. `None` fits the aim into the picture.
    pub height_m: Option<f64>,
    /// The vertical field of view.
    pub fov_deg: f64,
    /// From straight down.
    pub tilt_deg: f64,
    /// Clockwise from north.
    pub heading_deg: f64,
}

impl Pose {
    /// From close enough to fill the picture with a level-30 tile, to well past the Moon.
    pub const HEIGHT_RANGE_M: RangeInclusive<f64> = 0.001..=1e10;
    pub const FOV_RANGE_DEG: RangeInclusive<f64> = 0.1..=150.0;
    /// Below 90°, the camera stays above the ground's tangent plane and so outside the Earth.
    pub const TILT_RANGE_DEG: RangeInclusive<f64> = 0.0..=89.0;
    /// Gestures stop here, where the ground can still be grabbed.
    pub const STEEPEST_DRAG_DEG: f64 = 85.0;
}

impl Default for Pose {
    fn default() -> Self {
        Self { aim: Aim::Home, height_m: None, fov_deg: 30.0, tilt_deg: 0.0, heading_deg: 0.0 }
    }
}
