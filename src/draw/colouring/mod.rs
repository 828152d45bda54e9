//! Colours the ground by class, and explains the colours in the legend. Values, ground area,
//! coverage and changes are all drawn by it.

mod cells;

use super::shape::Paths;
use super::style::Colour;
use super::{LegendEntry, Painter, Plane, Swatch, trace};
use crate::earth::Bounds;
use crate::grid::{Cell, GridLevel};
use crate::scene::Ramp;

/// Enough for a colour to be found in the legend, with the land still showing through.
const OPACITY: f64 = 0.78;

/// One colour, and what it means.
#[derive(Clone, Debug)]
pub struct Class {
    pub label: String,
    pub colour: Colour,
}

/// Collects the ground of each class.
pub struct Colouring<'a, 'view> {
    painter: &'a mut Painter<'view>,
    /// By the index of the class.
    polygons: Vec<Paths>,
}

impl<'a, 'view> Colouring<'a, 'view> {
    pub fn new(painter: &'a mut Painter<'view>, class_count: usize) -> Self {
        Self { painter, polygons: vec![Paths::default(); class_count] }
    }

    /// The box must not cross the antimeridian.
    pub fn add_box(&mut self, class: usize, bounds: Bounds) {
        let view = self.painter.view;
        trace::area(&view.camera, bounds, view.line_lift_m, &mut self.polygons[class]);
    }

    /// Adds items that stand for cells of one level, in the order of [`Cell::place`]. The cost
    /// follows what is in sight, however many there are.
    pub fn add_cells<T>(
        &mut self,
        level: GridLevel,
        items: &[T],
        cell_of: impl Fn(&T) -> Cell,
        class_of: impl Fn(&T) -> usize,
    ) {
        let (view, polygons) = (self.painter.view, &mut self.polygons[..]);
        let mut walk = cells::Walk { view, level, polygons, cell_of, class_of };
        walk.groups(items, *level.grid().levels().start());
    }

    /// Draws the classes that are given, each with its index, and lists them in that order.
    pub fn finish(mut self, heading: String, classes: impl IntoIterator<Item = (usize, Class)>) {
        self.painter.legend(LegendEntry { swatch: Swatch::None, text: heading });
        for (index, Class { label, colour }) in classes {
            let polygons = std::mem::take(&mut self.polygons[index]);
            self.painter.fill_pixels(Plane::UnderGrid, colour.faded(OPACITY), polygons);
            self.painter.legend(LegendEntry { swatch: Swatch::Area(colour), text: label });
        }
    }
}

/// The colour at a share of the way along a ramp.
pub fn ramp_colour(ramp: Ramp, share: f64) -> Colour {
    // The darkest ends are left out: they could be taken for the sea, and so for no data.
    let (gradient, from, to) = match ramp {
        Ramp::Viridis => (colorous::VIRIDIS, 0.08, 1.0),
        Ramp::Magma => (colorous::MAGMA, 0.24, 1.0),
        Ramp::Plasma => (colorous::PLASMA, 0.06, 1.0),
        Ramp::Cividis => (colorous::CIVIDIS, 0.2, 1.0),
        Ramp::Diverging => (colorous::RED_BLUE, 0.92, 0.08),
    };
    let [red, green, blue] = gradient.eval_continuous(from + (to - from) * share).into_array();
    Colour([red, green, blue, u8::MAX])
}
