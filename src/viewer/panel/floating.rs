//! Places cards over the globe where they cover none of the picture's own text.

use bevy::ecs::system::SystemParam;
use bevy::prelude::Res;
use bevy_egui::egui::{self, Align2, Pos2, Rect, Ui, vec2};

use super::theme;
use crate::viewer::stage::FurnitureRooms;
use crate::viewer::state::{Canvas, Screen};

const GAP_PT: f32 = 6.0;

#[derive(SystemParam)]
pub struct Cards<'w> {
    pub screen: Res<'w, Screen>,
    canvas: Res<'w, Canvas>,
    furniture: Res<'w, FurnitureRooms>,
}

impl Cards<'_> {
    /// Shows a card with its `pivot` at `position`, or else at the nearest height that is free.
    pub fn show(
        &self,
        area: egui::Area,
        pivot: Align2,
        position: Pos2,
        content: impl FnOnce(&mut Ui),
    ) {
        let (context, canvas) = (&self.screen.context, &self.canvas);
        let size =
            context.memory(|memory| memory.area_rect(area.layer().id)).map(|rect| rect.size());
        let taken = self.furniture.get().into_iter().map(|room| {
            let [min, max] = [room.min_px, room.max_px]
                .map(|corner| canvas.rect.min + vec2(corner.x, corner.y) / canvas.pixels_per_point);
            Rect { min, max }.expand(GAP_PT)
        });
        let wanted = pivot.anchor_size(position, size.unwrap_or_default());
        let shift = vec2(0.0, free_shift(wanted, canvas.rect, &taken.collect::<Vec<_>>()));
        let area = area.pivot(pivot).fixed_pos(position + shift).fade_in(false);
        let shown = area.show(context, |ui| theme::card().show(ui, content));
        if size != Some(shown.response.rect.size()) {
            context.request_repaint();
        }
    }
}

/// The least move down or up that takes `wanted` off all that is taken. None if there is no such place.
fn free_shift(wanted: Rect, within: Rect, taken: &[Rect]) -> f32 {
    let beside =
        taken.iter().flat_map(|rect| [rect.top() - wanted.bottom(), rect.bottom() - wanted.top()]);
    let is_free = |&shift: &f32| {
        let moved = wanted.translate(vec2(0.0, shift)).shrink(0.5);
        within.y_range().contains(moved.top())
            && within.y_range().contains(moved.bottom())
            && taken.iter().all(|rect| !rect.intersects(moved))
    };
    let free = beside.chain([0.0]).filter(is_free);
    free.min_by(|first, second| first.abs().total_cmp(&second.abs())).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::pos2;

    use super::*;

    #[test]
    fn a_card_takes_the_nearest_gap_that_is_high_enough() {
        let band = |top: f32, bottom: f32| Rect { min: pos2(0.0, top), max: pos2(100.0, bottom) };
        let (window, card) = (band(0.0, 400.0), band(330.0, 360.0));
        assert_eq!(free_shift(card, window, &[band(380.0, 400.0)]), 0.0);
        assert_eq!(free_shift(card, window, &[band(350.0, 400.0)]), -10.0);
        assert_eq!(free_shift(card, window, &[band(350.0, 400.0), band(200.0, 330.0)]), -160.0);
    }
}
