//! Which of the window's own parts are open.

use bevy::prelude::*;

use crate::viewer::commands::Focus;

#[derive(Resource, Default)]
pub struct Layout {
    pub hides_panel: bool,
    /// No panel, and everything else large enough for a projector.
    pub is_presenting: bool,
    /// Only the picture, with nothing over it but messages.
    pub is_bare: bool,
    /// As on a phone: the panel folds away, behind a button.
    pub is_small: bool,
    pub shows_keys: bool,
    pub shows_export: bool,
    /// The pointer to the lessons, which only the first start shows.
    pub shows_welcome: bool,
    pub focus: Option<Focus>,
}

impl Layout {
    /// Whether the panel is hidden until it is asked for, even with no lesson open.
    pub fn prefers_no_panel(&self) -> bool {
        self.is_presenting || self.is_bare || self.is_small
    }
}
