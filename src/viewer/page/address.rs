//! Keeps the view in the address, and follows the address when the user changes it.

use std::num::NonZeroUsize;

use bevy::prelude::*;
use lru::LruCache;

use crate::link::Link;
use crate::platform::clock::{self, Instant};
use crate::platform::job::Job;
use crate::platform::js;
use crate::scene::Scene;
use crate::viewer::commands::{CameraCommand, LessonCommand, NoticeCommand, Outbox};
use crate::viewer::state::history::PAUSE;
use crate::viewer::state::{Layout, OpenLesson, ShownScene};
use crate::viewer::window::present::Presenting;

const REMEMBERED_VIEWS: NonZeroUsize = NonZeroUsize::new(200).unwrap();

/// The address has changed to this.
#[derive(Event)]
pub struct Follow(pub String);

#[derive(Resource)]
struct Address {
    /// What it holds. Until the view is another, it stays as the user wrote it.
    held: Link,
    changed_at: Option<Instant>,
    /// Views by their fragments, with the files and keys that those leave out, for going back.
    whole: LruCache<String, Link>,
    reading: Option<(String, Job<Link>)>,
}

/// `text` is the address at the start, if that was valid, and `link` what it was read as.
pub fn add_to(app: &mut App, link: Link, text: Option<&str>) {
    let whole = LruCache::new(REMEMBERED_VIEWS);
    let mut address = Address { held: link, changed_at: None, whole, reading: None };
    text.into_iter().for_each(|text| address.take_up(text));
    app.insert_resource(address)
        .add_observer(start_reading)
        .add_systems(Update, finish_reading)
        .add_systems(Last, write.before(Presenting));
}

impl Address {
    /// Takes any key out of an address that the user has given.
    fn take_up(&mut self, text: &str) {
        self.changed_at = None;
        if self.held.lacks().is_some() {
            self.set(false);
        } else {
            self.whole.put(fragment_of(text).to_owned(), self.held.clone());
        }
    }

    fn set(&mut self, is_new_step: bool) {
        let fragment = self.held.fragment();
        js::set_link(&fragment, is_new_step);
        self.whole.put(fragment, self.held.clone());
    }
}

fn fragment_of(text: &str) -> &str {
    text.split_once('#').unwrap_or_default().1
}

fn start_reading(follow: On<Follow>, mut address: ResMut<Address>, outbox: Outbox) {
    let (text, known) = (follow.0.clone(), address.whole.get(fragment_of(&follow.0)).cloned());
    let job = outbox.waker.job(move |_| known.clone().map_or_else(|| Link::read(&text), Ok));
    address.reading = Some((follow.0.clone(), job));
}

fn finish_reading(mut address: ResMut<Address>, mut layout: ResMut<Layout>, mut outbox: Outbox) {
    let Some((text, job)) = address.reading.take() else { return };
    let mut job = Some(job);
    let Some(read) = Job::take_result(&mut job) else {
        address.reading = job.map(|job| (text, job));
        return;
    };
    outbox.send(NoticeCommand::Dismiss);
    let is_valid = read.is_ok();
    let link = read.inspect_err(|error| outbox.complain(error)).unwrap_or_default();
    if std::mem::replace(&mut layout.is_bare, link.is_bare) != link.is_bare {
        layout.hides_panel = layout.prefers_no_panel() || link.lesson.is_some();
        layout.shows_welcome = false;
    }
    match link.lesson.and_then(|at| LessonCommand::of_link(at, &link.scene)) {
        Some(resume) => outbox.send(resume),
        None => {
            if address.held.lesson.is_some() {
                outbox.send(LessonCommand::Close);
            }
            outbox.send(CameraCommand::FlyTo(link.scene.clone().into()));
        }
    }
    address.held = link;
    if is_valid {
        address.take_up(&text);
    }
}

fn write(
    shown: Res<ShownScene>,
    lesson: Res<OpenLesson>,
    layout: Res<Layout>,
    mut address: ResMut<Address>,
) {
    // On the way between two flat maps, the first flight's end is no view of its own.
    let onward = lesson.0.as_ref().and_then(|course| course.onward.clone());
    let scene = onward.unwrap_or_else(|| shown.destination());
    let link = Link { scene, lesson: lesson.place(), is_bare: layout.is_bare };
    if address.reading.is_some() || link == address.held {
        return;
    }
    let is_soon = address.changed_at.replace(clock::now()).is_some_and(|at| at.elapsed() < PAUSE);
    let goes_on = is_soon && !shown.is_flying() && is_one_gesture(&address.held, &link);
    address.held = link;
    address.set(!goes_on);
}

/// Whether two views differ only in what a drag, the wheel or typing changes bit by bit.
fn is_one_gesture(old: &Link, new: &Link) -> bool {
    let Scene { pose, flat, cover_box, ref title, .. } = old.scene;
    let undone = Scene { pose, flat, cover_box, title: title.clone(), ..new.scene.clone() };
    old.lesson == new.lesson && undone == old.scene
}
