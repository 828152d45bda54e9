//! Turns what the page reports into commands, and the file dialog into the browser's own.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use bevy::prelude::*;

use super::address::Follow;
use crate::platform::js::{self, News};
use crate::platform::needs_desktop;
use crate::platform::threads::lock;
use crate::viewer::commands::{DialogCommand, ExportCommand, NoticeCommand, OpenCommand, Outbox};
use crate::viewer::state::ShownNotice;
use crate::viewer::waker::Waker;
use crate::viewer::window::Presenter;

pub fn plugin(app: &mut App) {
    let (heard, waker) =
        (Arc::<Mutex<Vec<News>>>::default(), app.world().resource::<Waker>().clone());
    let inbox = Arc::clone(&heard);
    js::listen(move |news| {
        lock(&heard).push(news);
        waker.wake();
    });
    let read =
        move |mut presenter: ResMut<Presenter>, notice: Res<ShownNotice>, mut outbox: Outbox| {
            let all = std::mem::take(&mut *lock(&inbox));
            all.into_iter().for_each(|news| act_on(news, &mut presenter, &notice, &mut outbox));
        };
    app.add_observer(open_dialog).add_systems(PreUpdate, read);
}

fn act_on(news: News, presenter: &mut Presenter, notice: &ShownNotice, outbox: &mut Outbox) {
    let paths = |names: Vec<String>| names.into_iter().map(PathBuf::from).collect();
    match news {
        News::Link(text) => outbox.send(Follow(text)),
        News::Files(names) => outbox.send(OpenCommand::paths(paths(names))),
        News::Values(names) => outbox.send(OpenCommand::values(paths(names), default())),
        News::Folder => outbox.send(DialogCommand::OpenFolder),
        News::Asset => presenter.is_outdated = true,
        News::Trouble(text) => outbox.send(NoticeCommand::Complain(text)),
        News::Mended(text) if notice.0.as_ref().is_some_and(|shown| shown.text == text) => {
            outbox.send(NoticeCommand::Dismiss);
        }
        News::Mended(_) | News::Input => {}
    }
}

fn open_dialog(command: On<DialogCommand>, mut outbox: Outbox) {
    match command.clone() {
        DialogCommand::OpenFile => js::pick_files(false),
        DialogCommand::OpenValues => js::pick_files(true),
        DialogCommand::OpenFolder => {
            outbox.send(NoticeCommand::Complain(needs_desktop("open a folder")));
        }
        DialogCommand::Save { name, what, .. } => {
            outbox.send(ExportCommand::Save(what, name.into()))
        }
    }
}
