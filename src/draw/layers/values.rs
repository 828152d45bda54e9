//! The tally of the scene's files, as colours.

use crate::draw::colouring::{Class, Colouring, ramp_colour};
use crate::draw::{LegendEntry, Painter, Swatch};
use crate::scene::Ramp;
use crate::tally::{Ranked, Scale};

/// The classes of a scale, from the lowest.
pub fn classes(scale: &Scale, ramp: Ramp) -> Vec<Class> {
    let class = |index| Class {
        label: scale.label(index),
        colour: ramp_colour(ramp, scale.share(index, ramp == Ramp::Diverging)),
    };
    (0..scale.class_count()).map(class).collect()
}

/// `subject` is such as `Mean of speed`.
pub fn paint(painter: &mut Painter, subject: &str, ranked: &Ranked) {
    let (values, level, grid) = (&painter.view.scene.values, ranked.level, ranked.level.grid());
    let scale = Scale::new(&ranked.values, values.classes);
    let classes = scale.as_ref().map_or_else(Vec::new, |scale| classes(scale, values.ramp));
    let mut colouring = Colouring::new(painter, classes.len());
    if let Some(scale) = &scale {
        let entries = &ranked.entries;
        colouring.add_cells(level, entries, |own| own.cell(grid), |own| scale.class_of(own.value));
    }
    let heading = format!("{subject}, by level-{} {}", level.level(), grid.noun());
    colouring.finish(heading, classes.into_iter().enumerate().rev());
    if (ranked.entries.len() as u64) < level.cell_count() {
        painter.legend(LegendEntry { swatch: Swatch::Empty, text: "No data".to_owned() });
    }
    for caution in ranked.account.cautions(grid) {
        // What follows a colon is advice to whoever makes the picture.
        painter.note(format!("Note: {}", caution.split(':').next().unwrap_or_default()));
    }
}
