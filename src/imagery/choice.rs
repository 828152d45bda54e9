//! What `--imagery` names.

use std::fmt;
use std::path::{Path, PathBuf};

use super::server::{Document, PRESETS};

/// What the ground shows. It is written as `--imagery` takes it, keys and all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ImagerySource {
    /// The Earth that is compiled into the program.
    #[default]
    Builtin,
    /// One flat colour.
    None,
    /// A preset's name, a URL template, or the URL of TileJSON or PMTiles.
    Server(String),
    /// An archive or a folder.
    Tileset(PathBuf),
}

impl ImagerySource {
    pub fn server(&self) -> Option<&str> {
        match self {
            Self::Server(server) => Some(server),
            _ => None,
        }
    }

    /// Whether it is an address that must be read before its tiles can be asked for.
    pub fn is_document(&self) -> bool {
        self.server().is_some_and(Document::is_named_by)
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Tileset(path) => Some(path),
            _ => None,
        }
    }
}

impl From<&str> for ImagerySource {
    fn from(text: &str) -> Self {
        match text {
            "builtin" => Self::Builtin,
            "none" => Self::None,
            _ if text.contains("://") || PRESETS.iter().any(|preset| preset.name == text) => {
                Self::Server(text.to_owned())
            }
            _ => Self::Tileset(text.into()),
        }
    }
}

impl fmt::Display for ImagerySource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Builtin => formatter.write_str("builtin"),
            Self::None => formatter.write_str("none"),
            Self::Server(server) => formatter.write_str(server),
            Self::Tileset(path) => {
                let text = path.to_string_lossy();
                // A folder called `osm` must not turn into the server.
                let is_clear = !text.is_empty() && Self::from(&*text).path().is_some();
                write!(formatter, "{}{text}", if is_clear { "" } else { "./" })
            }
        }
    }
}
