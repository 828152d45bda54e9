//! Which of the window's own parts are open.

use bevy::prelude::*;

use crate::viewer::commands::Focus;

#[derive(Resource, Default)]
pub struct Layout {
    pub hides_panel: bool,
    /// No panel, and everything else large enough for a projector.
    pub is_presenting: bool,
    pub shows_keys: bool,
    pub shows_export: bool,
    /// The pointer to the lessons, which only the first start shows.
    pub shows_welcome: bool,
    pub focus: Option<Focus>,
}
