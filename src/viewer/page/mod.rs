//! The program as a web page: how it starts there, and the plugins that only a page has.

mod address;
mod engine;
mod input;
mod news;
mod output;

use anyhow::Result;
use bevy::prelude::*;
use bevy::window::WindowResizeConstraints;
use wasm_bindgen::prelude::wasm_bindgen;

use super::app::{self, WindowOptions};
use super::commands::NoticeCommand;
use super::control::Graphics;
use super::gpu::{EarthImage, Gpu};
use super::window::restart::{self, Handover, Latest};
use crate::imagery::builtin::Detail;
use crate::link::Link;
use crate::platform::{clock, js};

/// Starts the program, which runs on after this has returned.
#[wasm_bindgen]
pub fn run() {
    std::panic::set_hook(Box::new(|panic| js::fail(&format!("a fault in the program: {panic}"))));
    wasm_bindgen_futures::spawn_local(async {
        if let Err(error) = start().await {
            js::fail(&format!("{error:#}"));
        }
    });
}

/// It rests between its steps, so that none of them keeps the browser busy for long.
async fn start() -> Result<()> {
    let text = js::address();
    let read = js::patiently(|| Link::read(&text)).await;
    let link = read.as_ref().cloned().unwrap_or_default();
    // The user's own lesson may name places, which must be here before it is taken up again.
    js::patiently(|| Handover::received()?.lesson()).await;
    js::rest().await;

    let canvas = js::canvas();
    let size_pt = UVec2::new(canvas.client_width() as u32, canvas.client_height() as u32);
    let window = Window {
        canvas: Some(format!("#{}", canvas.id())),
        resolution: size_pt.max(UVec2::ONE).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 1.0,
            min_height: 1.0,
            ..default()
        },
        // The page decides which events the browser keeps.
        prevent_default_event_handling: false,
        ..default()
    };
    let graphics = Graphics {
        gpu: Gpu::open_for(wgpu::SurfaceTarget::Canvas(canvas))?,
        earth: EarthImage::default(),
    };
    js::rest().await;
    js::patiently(|| graphics.earth.texture(&graphics.gpu, Detail::Overview)).await.transpose()?;
    js::rest().await;
    let mut app = engine::start(graphics, window).await;

    let is_level_free = read.is_err() || Link::is_level_free(&text);
    app::furnish(
        &mut app,
        WindowOptions { view: link.clone().into(), is_level_free, ..default() },
    )?;
    address::add_to(&mut app, link, read.is_ok().then_some(&text));
    app.add_plugins((input::plugin, news::plugin, output::plugin));
    if let Err(error) = read {
        app.world_mut().trigger(NoticeCommand::Complain(format!("{error:#}")));
    }
    let (latest, started_at) = (app.world().resource::<Latest>().clone(), clock::now());
    js::on_loss(restart::VARIABLE, move || {
        latest.after_loss("the browser took back its graphics context", started_at)
    });
    engine::warm_up(&mut app).await;
    js::rest().await;
    app.run();
    Ok(())
}
