//! The window's resources, split by what changes together.

mod canvas;
pub mod history;
mod layout;
mod lesson;
mod notice;
mod scene;

use bevy::prelude::*;
pub use canvas::{Canvas, Screen};
pub use history::History;
pub use layout::Layout;
pub use lesson::{Course, Draft, OpenLesson, Page};
pub use notice::{Notice, ShownNotice};
pub use scene::{CurrentView, ShownScene, Steering};

/// The app must also have a [`ShownScene`].
pub fn plugin(app: &mut App) {
    let history = History::new(app.world().resource::<ShownScene>().scene.clone());
    app.insert_resource(history)
        .init_resource::<Canvas>()
        .init_resource::<Screen>()
        .init_resource::<Layout>()
        .init_resource::<ShownNotice>()
        .init_resource::<OpenLesson>()
        .init_resource::<Draft>();
}
