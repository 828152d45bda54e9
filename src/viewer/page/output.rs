//! What the program tells the page: how far it has got, its messages, and what to copy or open.

use std::cell::Cell;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::OutputCommand;
use bevy_egui::{EguiFullOutput, EguiPostUpdateSet};

use crate::platform::{js, threads};
use crate::viewer::state::{OpenLesson, ShownNotice, ShownScene};
use crate::viewer::waker::Waker;
use crate::viewer::window::Presenter;
use crate::viewer::window::present::Presenting;

/// How often work in hand is looked at. Looking draws no frame.
const WATCH_EVERY: Duration = Duration::from_millis(50);

thread_local! {
    static IS_WATCHING: Cell<bool> = const { Cell::new(false) };
}

pub fn plugin(app: &mut App) {
    let between =
        carry_out.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput);
    app.add_systems(PostUpdate, between).add_systems(Last, (announce, report.after(Presenting)));
}

/// bevy_egui would fail on a page that is not served by HTTPS, and would follow links in this tab.
fn carry_out(mut output: Single<&mut EguiFullOutput>) {
    let Some(output) = &mut output.0 else { return };
    for command in output.platform_output.commands.drain(..) {
        match command {
            OutputCommand::CopyText(text) => js::copy_text(&text),
            OutputCommand::CopyImage(image) => {
                let pixels = image.pixels.iter().flat_map(|pixel| pixel.to_srgba_unmultiplied());
                js::copy_picture(&pixels.collect::<Vec<_>>(), image.width());
            }
            OutputCommand::OpenUrl(link) => js::open_tab(&link.url),
        }
    }
}

/// A screen reader cannot see into the canvas.
fn announce(notice: Res<ShownNotice>, lesson: Res<OpenLesson>, mut told: Local<String>) {
    let of_lesson = || {
        let player = &lesson.0.as_ref()?.player;
        let (solved, tasks) = player.score();
        let score = (tasks > 0).then(|| format!("\nTasks solved: {solved} of {tasks}"));
        Some(player.step().title.clone() + &score.unwrap_or_default())
    };
    let text = notice.0.as_ref().map(|notice| notice.text.clone()).or_else(of_lesson);
    let text = text.unwrap_or_default();
    if *told != text {
        js::announce(&text);
        *told = text;
    }
}

fn report(presenter: Res<Presenter>, shown: Res<ShownScene>, waker: Res<Waker>) {
    let is_busy = js::is_busy();
    if is_busy && !IS_WATCHING.replace(true) {
        watch(waker.clone());
    }
    js::set_drawn(presenter.has_drawn(), presenter.is_at_rest() && !shown.is_flying() && !is_busy);
}

/// Wakes the window when all work has ended, since the last of it may have nothing to show.
fn watch(waker: Waker) {
    threads::after(WATCH_EVERY, move || {
        if js::is_busy() {
            return watch(waker);
        }
        IS_WATCHING.set(false);
        waker.wake();
    });
}
