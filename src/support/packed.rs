//! Reads the numbers in the built-in data. That data is trusted, so its end is not an error.

/// Little-endian numbers, taken from the front of some bytes. Past their end, all are zero.
#[derive(Clone, Copy)]
pub struct Reader(pub &'static [u8]);

impl Reader {
    #[inline]
    pub fn bytes<const COUNT: usize>(&mut self) -> [u8; COUNT] {
        let (first, rest) = self.0.split_first_chunk().unwrap_or((&[0; COUNT], &[]));
        self.0 = rest;
        *first
    }

    #[inline]
    pub fn u16(&mut self) -> u16 {
        u16::from_le_bytes(self.bytes())
    }

    #[inline]
    pub fn i16(&mut self) -> i16 {
        i16::from_le_bytes(self.bytes())
    }

    #[inline]
    pub fn u32(&mut self) -> u32 {
        u32::from_le_bytes(self.bytes())
    }

    /// Seven bits a byte, the lowest first. The top bit says that more follow.
    #[inline]
    pub fn varint(&mut self) -> u32 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let [byte] = self.bytes();
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }
}

/// 0, 1, 2, 3, ... as 0, −1, 1, −2, ...
#[inline]
pub fn unzigzag(number: u32) -> i32 {
    (number >> 1).cast_signed() ^ -(number & 1).cast_signed()
}
