//! The compressions that tiles come in, told apart by their first bytes.

use std::borrow::Cow;
use std::io::Read;

use anyhow::{Context, Result};
use flate2::bufread::{GzDecoder, ZlibDecoder};

use super::Format;
use super::decode::{MAX_BYTES, check_size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Gzip,
    Zlib,
    Zstd,
    Brotli,
}

impl Packing {
    fn of(bytes: &[u8]) -> Option<Self> {
        match *bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            [method, flags, ..]
                if method & 0x8f == 8 && u16::from_be_bytes([method, flags]).is_multiple_of(31) =>
            {
                Some(Self::Zlib)
            }
            _ => None,
        }
    }

    /// Stops at the limit of a tile's size.
    pub fn unpack(self, bytes: &[u8]) -> Result<Vec<u8>> {
        let name = || format!("{self:?}").to_lowercase();
        let unpacked =
            self.read(bytes).with_context(|| format!("its {} data is damaged", name()))?;
        check_size(unpacked.len() as u64)?;
        Ok(unpacked)
    }

    fn read(self, bytes: &[u8]) -> Option<Vec<u8>> {
        let reader: Box<dyn Read + '_> = match self {
            Self::Gzip => Box::new(GzDecoder::new(bytes)),
            Self::Zlib => Box::new(ZlibDecoder::new(bytes)),
            Self::Zstd => Box::new(ruzstd::decoding::StreamingDecoder::new(bytes).ok()?),
            Self::Brotli => Box::new(brotli_decompressor::Decompressor::new(bytes, 4096)),
        };
        // Inflating is quick only while it has room to write in.
        let mut unpacked =
            Vec::with_capacity(bytes.len().saturating_mul(3).min(MAX_BYTES as usize));
        reader.take(MAX_BYTES + 1).read_to_end(&mut unpacked).ok()?;
        Some(unpacked)
    }
}

/// A tile without its compression, if it has any.
pub fn unpacked(stored: &[u8]) -> Result<Cow<'_, [u8]>> {
    if let Some(packing) = Packing::of(stored) {
        return Ok(packing.unpack(stored)?.into());
    }
    // Brotli has no signature, so it is tried on whatever is nothing else.
    if Format::of_unpacked(stored) == Format::Unknown
        && let Some(bytes) = Packing::Brotli.read(stored)
    {
        check_size(bytes.len() as u64)?;
        if Format::of_unpacked(&bytes) != Format::Unknown || bytes.is_empty() && stored.len() == 1 {
            return Ok(bytes.into());
        }
    }
    Ok(stored.into())
}
