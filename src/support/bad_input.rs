//! Marks an error as the user's to mend, which gives exit status 2.

use std::fmt::Display;

use thiserror::Error;

use super::text;

/// Bad arguments or input, as opposed to a failure of the machine or the network.
#[derive(Debug, Error)]
#[error("{0}")]
pub struct BadInput(pub String);

/// An error that ends the program with exit status 2.
pub fn bad_input(message: impl Display) -> anyhow::Error {
    BadInput(text::printable(&format!("{message:#}")).into_owned()).into()
}
