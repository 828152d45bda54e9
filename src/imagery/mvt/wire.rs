//! Protocol buffers, read in place.

/// Why a tile is not valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub &'static str);

pub const CUT_SHORT: Invalid = Invalid("it is cut short");
pub const NOT_A_TILE: Invalid = Invalid("it is not a vector tile");

#[derive(Clone, Copy)]
pub enum Field<'a> {
    Varint(u64),
    Fixed64([u8; 8]),
    Bytes(&'a [u8]),
    Fixed32([u8; 4]),
}

/// What is left of a message, or of a packed list of numbers.
#[derive(Clone, Copy, Default)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// Nearly all numbers take one or two bytes, and weighing a tile is mostly reading them.
    #[inline(always)]
    pub fn varint(&mut self) -> Result<u64, Invalid> {
        let (value, length) = match *self.0 {
            [only @ ..0x80, ..] => (only.into(), 1),
            [low, high @ ..0x80, ..] => (u64::from(low & 0x7f) | u64::from(high) << 7, 2),
            _ => long_varint(self.0)?,
        };
        self.0 = &self.0[length..];
        Ok(value)
    }

    /// The next field and its number, or `None` at the end.
    #[inline(always)]
    pub fn field(&mut self) -> Result<Option<(u64, Field<'a>)>, Invalid> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let tag = self.varint()?;
        let field = match tag & 7 {
            _ if tag >> 3 == 0 => return Err(NOT_A_TILE),
            0 => Field::Varint(self.varint()?),
            1 => Field::Fixed64(self.fixed()?),
            2 => {
                let length = usize::try_from(self.varint()?).map_err(|_| CUT_SHORT)?;
                Field::Bytes(self.0.split_off(..length).ok_or(CUT_SHORT)?)
            }
            5 => Field::Fixed32(self.fixed()?),
            _ => return Err(NOT_A_TILE),
        };
        Ok(Some((tag >> 3, field)))
    }

    fn fixed<const COUNT: usize>(&mut self) -> Result<[u8; COUNT], Invalid> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(CUT_SHORT)?;
        self.0 = rest;
        Ok(*bytes)
    }
}

/// With its length.
fn long_varint(bytes: &[u8]) -> Result<(u64, usize), Invalid> {
    const MAX_BYTES: usize = 10;
    let mut value = 0;
    for (index, byte) in bytes.iter().take(MAX_BYTES).enumerate() {
        value |= u64::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Ok((value, index + 1));
        }
    }
    Err(if bytes.len() < MAX_BYTES { CUT_SHORT } else { NOT_A_TILE })
}

pub fn unzigzag(number: u64) -> i64 {
    (number >> 1).cast_signed() ^ -(number & 1).cast_signed()
}
