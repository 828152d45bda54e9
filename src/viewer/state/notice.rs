//! The short message over the globe.

use bevy::prelude::*;

use crate::platform::clock::Instant;

pub struct Notice {
    pub text: String,
    pub is_error: bool,
    /// `None` until it has been drawn.
    pub shown_at: Option<Instant>,
}

#[derive(Resource, Default)]
pub struct ShownNotice(pub Option<Notice>);
