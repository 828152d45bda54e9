//! Finds a place for the label of a tile whose centre is out of sight.

use std::cell::OnceCell;

use glam::DVec2;

use super::labels::LIMB_FADE;
use super::{Label, View, font};
use crate::earth::LonLat;
use crate::grid::Cell;

/// How many places are looked at. More would make a label creep more smoothly.
const PROBES: f64 = 1400.0;
/// A label needs a part this much wider than itself, and this high.
const SPARE_PT: f64 = 24.0;
const LEAST_HEIGHT_PT: f64 = 40.0;

/// The ground that is plainly seen, sampled when it is first asked about.
pub struct VisibleParts<'view> {
    view: &'view View,
    step_px: f64,
    probes: OnceCell<Vec<(DVec2, LonLat)>>,
}

impl<'view> VisibleParts<'view> {
    pub fn new(view: &'view View) -> Self {
        let step_px = (view.camera.size_px.element_product() / PROBES).sqrt();
        Self { view, step_px, probes: OnceCell::new() }
    }

    /// A tile's label as it is if it can be seen, or else moved to the middle of the part of the
    /// tile that shows, if that is large enough.
    pub fn keep_in_sight(&self, cell: Cell, label: Label) -> Option<Label> {
        let view = self.view;
        if label.sight(view).is_some() {
            return Some(label);
        }
        let bounds = cell.bounds();
        let holds = |point: LonLat| {
            // The box is the quicker test.
            (bounds.south..=bounds.north).contains(&point.lat_deg())
                && (point.lon_deg() - bounds.west).rem_euclid(360.0) <= bounds.width_deg()
                && cell.holds(point)
        };
        let inside = self.probes().iter().filter(|(_, point)| holds(*point));
        let (sum_px, count) =
            inside.fold((DVec2::ZERO, 0.0), |(sum, count), probe| (sum + probe.0, count + 1.0));
        let width_pt = f64::from(font::width_px(&label.text, label.size_pt as f32)) + SPARE_PT;
        if count * (self.step_px / view.scale).powi(2) < width_pt * LEAST_HEIGHT_PT {
            return None;
        }
        let middle_px = sum_px / count;
        let across_px = DVec2::X * (width_pt - SPARE_PT) / 2.0 * view.scale;
        let ground = |pixel| view.camera.ground_at(pixel).filter(|&point| holds(point));
        ground(middle_px - across_px).and(ground(middle_px + across_px))?;
        ground(middle_px)
            .map(|point| Label { point_deg: [point.lon_deg(), point.lat_deg()], ..label })
    }

    fn probes(&self) -> &[(DVec2, LonLat)] {
        self.probes.get_or_init(|| {
            let (view, size_px) = (self.view, self.view.camera.size_px);
            let counts = (size_px / self.step_px).ceil().max(DVec2::ONE);
            let probe = |index: u32| {
                let cell =
                    DVec2::new(f64::from(index) % counts.x, (f64::from(index) / counts.x).floor());
                let pixel = (cell + 0.5) / counts * size_px;
                let point = view.camera.ground_at(pixel)?;
                let (_, facing) = view.sight([point.lon_deg(), point.lat_deg()], 0.0)?;
                (facing > LIMB_FADE[0]).then_some((pixel, point))
            };
            (0..counts.element_product() as u32).filter_map(probe).collect()
        })
    }
}
