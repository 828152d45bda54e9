//! The functions of `page/host.js`, where each is described.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

pub use super::tasks::{is_busy, patiently, rest};

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    /// What `request` gives.
    pub type Reply;
    #[wasm_bindgen(method, getter)]
    pub fn trouble(this: &Reply) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn status(this: &Reply) -> u16;
    #[wasm_bindgen(method, getter)]
    pub fn headers(this: &Reply) -> Vec<String>;
    #[wasm_bindgen(method, getter)]
    pub fn body(this: &Reply) -> Vec<u8>;

    pub fn request(url: &str, headers: Vec<String>, most_bytes: u32, time_out_ms: u32) -> Promise;
    #[wasm_bindgen(js_name = takeAsset)]
    pub fn take_asset(name: &str) -> Option<Uint8Array>;
    #[wasm_bindgen(js_name = fetchAsset)]
    pub fn fetch_asset(name: &str) -> Promise;

    #[wasm_bindgen(js_name = fileSize)]
    pub fn file_size(name: &str) -> Option<f64>;
    #[wasm_bindgen(js_name = fileStart)]
    pub fn file_start(name: &str) -> Option<Uint8Array>;
    #[wasm_bindgen(js_name = readFile)]
    pub fn read_file(name: &str, offset: f64, length: f64) -> Promise;
    pub fn download(name: &str, bytes: &[u8]);
    #[wasm_bindgen(js_name = pickFiles)]
    pub fn pick_files(are_values: bool);
    pub fn recall(name: &str) -> Option<String>;
    pub fn remember(name: &str, text: &str) -> bool;

    pub fn tell(kind: &str);
    pub fn pause(time_ms: f64) -> Promise;
    pub fn variable(name: &str) -> Option<String>;
    #[wasm_bindgen(js_name = isOnMac)]
    pub fn is_on_mac() -> bool;
    pub fn fail(message: &str);

    pub fn canvas() -> HtmlCanvasElement;
    pub fn address() -> String;
    #[wasm_bindgen(js_name = setLink)]
    pub fn set_link(fragment: &str, is_new_step: bool);
    #[wasm_bindgen(js_name = setDrawn)]
    pub fn set_drawn(has_picture: bool, is_complete: bool);
    #[wasm_bindgen(js_name = setTyping)]
    pub fn set_typing(is_typing: bool, is_over_text: bool);
    pub fn announce(text: &str);
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str);
    #[wasm_bindgen(js_name = copyPicture)]
    pub fn copy_picture(rgba: &[u8], width_px: usize);
    #[wasm_bindgen(js_name = openTab)]
    pub fn open_tab(url: &str);

    #[wasm_bindgen(js_name = listen)]
    fn listen_with(listener: &Closure<dyn Fn(String, Array)>);
    #[wasm_bindgen(js_name = onLoss)]
    fn on_loss_with(name: &str, act: &Closure<dyn Fn() -> Option<String>>);
}

/// What the page tells the program.
pub enum News {
    /// The user has changed the address, or gone back or forward.
    Link(String),
    /// The names of files that were dropped or picked.
    Files(Vec<String>),
    /// The same for files to tally.
    Values(Vec<String>),
    Folder,
    /// A file of `assets/` has arrived.
    Asset,
    Trouble(String),
    /// The trouble with this text is over.
    Mended(String),
    /// Input that does not wake the window by itself.
    Input,
}

/// Has `hear` called with all news, from now on.
pub fn listen(hear: impl Fn(News) + 'static) {
    let listener = Closure::<dyn Fn(String, Array)>::new(move |kind: String, words: Array| {
        let words: Vec<_> = words.iter().filter_map(|word| word.as_string()).collect();
        hear(match kind.as_str() {
            "link" => News::Link(words.concat()),
            "files" => News::Files(words),
            "values" => News::Values(words),
            "folder" => News::Folder,
            "asset" => News::Asset,
            "trouble" => News::Trouble(words.concat()),
            "mended" => News::Mended(words.concat()),
            _ => News::Input,
        });
    });
    listen_with(&listener);
    listener.forget();
}

/// When the graphics context is lost, the page loads again, with what `act` gives as this variable.
pub fn on_loss(variable: &str, act: impl Fn() -> Option<String> + 'static) {
    let act = Closure::<dyn Fn() -> Option<String>>::new(act);
    on_loss_with(variable, &act);
    act.forget();
}
