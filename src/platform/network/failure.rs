//! Why a request failed, in words that hold no URL and say what to do.

use http::StatusCode;

/// For a server that seems to lack the tiles that it is asked for.
pub const LEVELS_ADVICE: &str =
    "if the server has only some levels, end the URL with them, as in #levels=11-12";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Trying this tile again would not help.
    Lasting,
    /// A 403, which is also how a bucket says that it has no such file.
    Forbidden,
    /// A 401. No tile will do better.
    Unauthorized,
    /// A bad certificate, proxy or proxy password. No tile will do better.
    Blocked,
    /// A 5xx or a dropped connection.
    Passing,
    /// A 429, or any answer that asks for a pause.
    Busy,
    /// No connection, or no answer in time. This is slow to find out.
    Unreachable,
    /// In a page, the answer is still on its way. It says nothing about the server.
    #[allow(dead_code, reason = "only a page's transport gives it")]
    Pending,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Failure {
    pub trouble: Trouble,
    pub reason: String,
}

impl Trouble {
    pub fn because(self, reason: impl Into<String>) -> Failure {
        Failure { trouble: self, reason: reason.into() }
    }
}

const PROXY_LOGIN_ADVICE: &str = "put USER:PASSWORD@ before its host in the proxy variable";

impl Failure {
    pub fn of_status(status: StatusCode, asks_for_pause: bool) -> Self {
        let answered = format!("the server answered {status}");
        match status.as_u16() {
            400 | 422 => {
                Trouble::Lasting.because(format!("{answered}: check the URL; {LEVELS_ADVICE}"))
            }
            401 => Trouble::Unauthorized.because(format!("{answered}: check the key or password")),
            403 => Trouble::Forbidden.because(format!(
                "{answered}: check the key, which may have expired; {LEVELS_ADVICE}"
            )),
            407 => Trouble::Blocked
                .because(format!("the proxy answered {status}: {PROXY_LOGIN_ADVICE}")),
            429 => Trouble::Busy.because(answered),
            408 | 500..=599 if asks_for_pause => Trouble::Busy.because(answered),
            408 | 500..=599 => Trouble::Passing.because(answered),
            _ => Trouble::Lasting.because(answered),
        }
    }
}
