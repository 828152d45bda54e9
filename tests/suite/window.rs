//! The real window, used as a person would use it.

use image::RgbImage;

use crate::desktop::{Desktop, MIDDLE};

const HERETILE_BUTTON: (u32, u32) = (160, 60);

fn share_changed(before: &RgbImage, after: &RgbImage) -> f64 {
    let changed =
        before.pixels().zip(after.pixels()).filter(|(before, after)| before != after).count();
    changed as f64 / f64::from(before.width() * before.height())
}

#[test]
fn clicking_heretile_changes_the_grid() {
    let mut desktop = Desktop::open(&[]);
    let before = desktop.canvas();
    desktop.click(HERETILE_BUTTON);
    assert!(share_changed(&before, &desktop.canvas()) > 0.1);
    assert_eq!(desktop.view_option("--scheme").as_deref(), Some("here"));
    desktop.click(MIDDLE);
    assert!(desktop.view_command().contains("2/2/1"));
}
