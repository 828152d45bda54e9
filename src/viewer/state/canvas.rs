//! Where the globe and the panel are drawn.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui;

/// The part of the window that shows the globe.
#[derive(Resource, PartialEq)]
pub struct Canvas {
    /// In points.
    pub rect: egui::Rect,
    pub pixels_per_point: f32,
}

impl Default for Canvas {
    fn default() -> Self {
        let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(960.0, 800.0));
        Self { rect, pixels_per_point: 1.0 }
    }
}

impl Canvas {
    /// In whole points. Navigation and picking count in points.
    pub fn size_pt(&self) -> DVec2 {
        DVec2::new(self.rect.width().into(), self.rect.height().into()).ceil().max(DVec2::ONE)
    }

    /// A position in the window, in points from the corner of the canvas.
    pub fn offset_pt(&self, position: egui::Pos2) -> DVec2 {
        let offset = position - self.rect.min;
        DVec2::new(offset.x.into(), offset.y.into())
    }
}

/// egui's side of the window.
#[derive(Resource, Default)]
pub struct Screen {
    pub context: egui::Context,
    /// What no side panel has taken yet in this frame.
    pub free: Option<egui::Rect>,
    /// What the pointer has done to the canvas in this frame.
    pub canvas: Option<egui::Response>,
    /// Whether a widget had the keyboard when the last frame ended.
    pub was_focused: bool,
}

impl Screen {
    /// Lets `content` take room at an edge of the window.
    pub fn lay_out<R>(&mut self, id: &'static str, content: impl FnOnce(&mut egui::Ui) -> R) -> R {
        let builder = egui::UiBuilder::new()
            .layer_id(egui::LayerId::background())
            .max_rect(self.free.unwrap_or_else(|| self.context.viewport_rect()));
        let mut ui = egui::Ui::new(self.context.clone(), id.into(), builder);
        let result = content(&mut ui);
        self.free = Some(ui.available_rect_before_wrap());
        result
    }
}
