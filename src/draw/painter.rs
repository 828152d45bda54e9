//! What layers draw with: lines, boxes and labels in longitude and latitude.
//!
//! The painter bends them to the surface, clips them to the picture and the horizon, and leaves
//! flat shapes. Its cost follows what is in sight, so a layer may hand it a whole parallel even
//! from a metre above the ground.

use glam::{DVec2, Vec2};

use super::furniture::{self, Furniture, LegendEntry};
use super::labels::{self, Label};
use super::names::{self, Name};
use super::outlines::Outliner;
use super::room::Room;
use super::shape::{Paths, Shape};
use super::style::Colour;
use super::{View, trace};
use crate::earth::Bounds;
use crate::grid::Cell;

/// Over less ground than this, names alone may not tell the city or the country, so the caption does.
const NEIGHBOURHOOD_M: f64 = 60e3;

/// Where a mark lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    /// On the ground, under the grid.
    Ground,
    /// At the height of the grid, under its lines.
    UnderGrid,
    /// At the height of the grid, over its lines.
    OverGrid,
}

/// How a line looks.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub width_pt: f64,
    pub colour: Colour,
    /// Whether a rim of the halo colour sets it off from what is behind.
    pub is_cased: bool,
}

impl Pen {
    pub fn plain(width_pt: f64, colour: Colour) -> Self {
        Self { width_pt, colour, is_cased: false }
    }

    pub fn cased(width_pt: f64, colour: Colour) -> Self {
        Self { width_pt, colour, is_cased: true }
    }
}

/// The flat shapes of one picture, each list in drawing order.
#[derive(Clone, Debug, Default)]
pub struct Painting {
    pub under_grid: Vec<Shape>,
    pub over_grid: Vec<Shape>,
    /// The room that the title, the legend and their like take.
    pub furniture: Vec<Room>,
}

impl Painting {
    /// Stacks layers, the lowest first, and finds room for their labels and furniture.
    pub fn compose<'a>(view: &View, layers: impl IntoIterator<Item = &'a Marks>) -> Self {
        let mut all = Marks::default();
        for Marks { painting, labels, names, furniture } in layers {
            all.painting.under_grid.extend_from_slice(&painting.under_grid);
            all.painting.over_grid.extend_from_slice(&painting.over_grid);
            all.labels.extend_from_slice(labels);
            all.names.extend_from_slice(names);
            all.furniture.legend.extend_from_slice(&furniture.legend);
            all.furniture.notes.extend_from_slice(&furniture.notes);
            all.furniture.credits.extend_from_slice(&furniture.credits);
            all.furniture.whereabouts = furniture.whereabouts.clone().or(all.furniture.whereabouts);
        }
        let whereabouts = all.furniture.whereabouts.take_if(|_| view.span_m() > NEIGHBOURHOOD_M);
        let mut text = all.arrange(view);
        if whereabouts.is_some() && text.names.is_empty() {
            all.furniture.whereabouts = whereabouts;
            text = all.arrange(view);
        }
        all.painting
            .over_grid
            .extend([text.names, text.labels, text.furniture].into_iter().flatten());
        Self { furniture: text.furniture_rooms, ..all.painting }
    }
}

/// All the text of a picture, in its places.
struct Arrangement {
    furniture: Vec<Shape>,
    furniture_rooms: Vec<Room>,
    labels: Vec<Shape>,
    names: Vec<Shape>,
}

impl Marks {
    fn arrange(&self, view: &View) -> Arrangement {
        let (furniture, furniture_rooms) = furniture::lay_out(view, &self.furniture);
        let mut taken = furniture_rooms.clone();
        let labels = labels::place(view, &self.labels, &mut taken);
        Arrangement {
            furniture,
            furniture_rooms,
            labels,
            names: names::draw(view, &self.names, &taken),
        }
    }
}

/// What one layer adds to a picture.
#[derive(Default)]
pub struct Marks {
    painting: Painting,
    labels: Vec<Label>,
    names: Vec<Name>,
    furniture: Furniture,
}

/// Collects a layer's marks for one view. Points are `[longitude, latitude]` in degrees.
pub struct Painter<'view> {
    pub view: &'view View,
    marks: Marks,
}

impl<'view> Painter<'view> {
    /// The marks that `paint` makes.
    pub fn marks(view: &'view View, paint: impl FnOnce(&mut Painter)) -> Marks {
        let mut painter = Self { view, marks: Marks::default() };
        paint(&mut painter);
        painter.marks
    }

    /// Lines whose segments are straight in longitude and latitude. On the flat map, a line must
    /// not cross the antimeridian.
    pub fn stroke(
        &mut self,
        plane: Plane,
        pen: Pen,
        lines: impl IntoIterator<Item = impl IntoIterator<Item = [f64; 2]>>,
    ) {
        let mut paths = Paths::default();
        for line in lines {
            trace::line(&self.view.camera, line, self.lift_m(plane), &mut paths);
        }
        self.stroke_pixels(plane, pen, paths);
    }

    /// The edges of boxes.
    pub fn outline(&mut self, plane: Plane, pen: Pen, boxes: impl IntoIterator<Item = Bounds>) {
        self.stroke(plane, pen, boxes.into_iter().flat_map(trace::edges));
    }

    /// The insides of boxes, which should not overlap.
    pub fn fill(&mut self, plane: Plane, colour: Colour, boxes: impl IntoIterator<Item = Bounds>) {
        let mut polygons = Paths::default();
        for bounds in boxes.into_iter().flat_map(Bounds::split_at_antimeridian) {
            trace::area(&self.view.camera, bounds, self.lift_m(plane), &mut polygons);
        }
        self.fill_pixels(plane, colour, polygons);
    }

    /// The edges of tiles or cells.
    pub fn outline_cells(&mut self, plane: Plane, pen: Pen, cells: impl IntoIterator<Item = Cell>) {
        let outliner = self.outliner(plane);
        self.stroke(plane, pen, cells.into_iter().flat_map(|cell| outliner.lines(&cell.outline())));
    }

    /// The insides of tiles or cells, which should not overlap.
    pub fn fill_cells(
        &mut self,
        plane: Plane,
        colour: Colour,
        cells: impl IntoIterator<Item = Cell>,
    ) {
        let (outliner, mut polygons) = (self.outliner(plane), Paths::default());
        cells.into_iter().for_each(|cell| outliner.area(&cell.outline(), &mut polygons));
        self.fill_pixels(plane, colour, polygons);
    }

    /// What follows great circles in a plane.
    pub fn outliner(&self, plane: Plane) -> Outliner<'view> {
        Outliner { camera: &self.view.camera, lift_m: self.lift_m(plane) }
    }

    /// Convex polygons that are already in pixels.
    pub fn fill_pixels(&mut self, plane: Plane, colour: Colour, polygons: Paths) {
        if !polygons.is_empty() {
            self.add(plane, Shape::Fill { polygons, colour });
        }
    }

    /// Round markers.
    pub fn dots(
        &mut self,
        plane: Plane,
        radius_pt: f64,
        colour: Colour,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) {
        let radius_px = self.view.px(radius_pt);
        let mut rings = Paths::default();
        for center_px in points.into_iter().filter_map(|point| self.pixel(plane, point)) {
            rings.add(Paths::ring(center_px, radius_px * 0.4).iter().flatten().copied());
        }
        self.stroke_pixels(plane, Pen::cased(radius_pt * 1.2, colour), rings);
    }

    /// Lines that are already in pixels, such as arrowheads.
    pub fn stroke_pixels(&mut self, plane: Plane, pen: Pen, paths: Paths) {
        if paths.is_empty() {
            return;
        }
        if pen.is_cased {
            let width_px = self.view.px(pen.width_pt + 2.0);
            self.add(
                plane,
                Shape::Stroke {
                    paths: paths.clone(),
                    width_px,
                    colour: self.view.style.halo.faded(0.75),
                },
            );
        }
        self.add(
            plane,
            Shape::Stroke { paths, width_px: self.view.px(pen.width_pt), colour: pen.colour },
        );
    }

    /// Where a point is in the picture, if it is in sight.
    pub fn pixel(&self, plane: Plane, point_deg: [f64; 2]) -> Option<Vec2> {
        let camera = &self.view.camera;
        let pixel = camera.project(point_deg, self.lift_m(plane))?;
        (pixel.cmpge(DVec2::ZERO).all() && pixel.cmple(camera.size_px).all())
            .then(|| pixel.as_vec2())
    }

    /// Offers a label. It is dropped if a more important one is in its way.
    pub fn label(&mut self, label: Label) {
        self.marks.labels.push(label);
    }

    /// Offers the names of places. They give way to every label.
    pub fn names(&mut self, names: Vec<Name>) {
        self.marks.names.extend(names);
    }

    /// Says where the view is. The caption shows it if the names do not tell.
    pub fn whereabouts(&mut self, text: String) {
        self.marks.furniture.whereabouts = Some(text);
    }

    /// Adds a line to the legend.
    pub fn legend(&mut self, entry: LegendEntry) {
        self.marks.furniture.legend.push(entry);
    }

    /// Adds a line above the caption.
    pub fn note(&mut self, text: impl Into<String>) {
        self.marks.furniture.notes.push(text.into());
    }

    /// Adds a credit, which is drawn even when the caption is hidden.
    pub fn credit(&mut self, text: impl Into<String>) {
        self.marks.furniture.credits.push(text.into());
    }

    pub(super) fn add(&mut self, plane: Plane, shape: Shape) {
        let shapes = if plane == Plane::OverGrid {
            &mut self.marks.painting.over_grid
        } else {
            &mut self.marks.painting.under_grid
        };
        shapes.push(shape);
    }

    fn lift_m(&self, plane: Plane) -> f64 {
        if plane == Plane::Ground { 0.0 } else { self.view.line_lift_m }
    }
}
