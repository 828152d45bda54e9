//! The `user:password@` of a server or a proxy.

use base64::prelude::{BASE64_STANDARD, Engine};
use http::HeaderValue;
use percent_encoding::percent_decode_str;

/// A user and password, as a URL spells them.
#[derive(Clone, PartialEq, Eq)]
pub struct Login {
    pub user: String,
    pub password: String,
}

impl Login {
    pub fn parse(text: &str) -> Self {
        let (user, password) = text.split_once(':').unwrap_or((text, ""));
        Self { user: user.to_owned(), password: password.to_owned() }
    }

    /// For Basic authentication.
    pub fn header(&self) -> HeaderValue {
        let bytes: Vec<u8> =
            percent_decode_str(&format!("{}:{}", self.user, self.password)).collect();
        let mut value = HeaderValue::try_from(format!("Basic {}", BASE64_STANDARD.encode(bytes)))
            .expect("a header can hold any base64");
        value.set_sensitive(true);
        value
    }
}
