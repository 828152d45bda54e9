//! The page in place of a process.

use std::io;

use super::js;
pub use super::js::{is_on_mac, variable};

/// A page starts again only through [`js::on_loss`].
pub fn start_again(_variable: &str, _value: &str) -> io::Error {
    io::ErrorKind::Unsupported.into()
}

/// Shows one line in place of the program, where an error cannot be returned.
pub fn fail(message: &str) -> ! {
    js::fail(message);
    wasm_bindgen::throw_str(message)
}

/// The page hears of a lost context by itself.
pub fn note_trouble(_message: String) {}
