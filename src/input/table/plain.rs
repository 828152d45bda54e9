//! A quick way through the rows of a table of points that hold nothing unusual, as nearly all do.
//! It declines any other row, which the general reader then takes.

/// Whole numbers up to this many digits, and their powers of ten, are exact as floats. One divided
/// by the other is then the nearest float to the decimal.
const EXACT_DIGITS: usize = 15;
const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const VALUE: usize = 2;

#[derive(Clone, Copy)]
enum Role {
    Other,
    /// Its place in the result, and its decimal mark.
    Number(usize, u8),
}

pub struct PlainRows {
    roles: Vec<Role>,
    delimiter: u8,
}

impl PlainRows {
    /// `numbers` has the column and decimal mark of the longitude, the latitude and any value.
    pub fn new(width: usize, delimiter: u8, numbers: &[(usize, u8)]) -> Option<Self> {
        let mut roles = vec![Role::Other; width];
        for (place, &(column, mark)) in numbers.iter().enumerate() {
            let role = roles.get_mut(column).filter(|role| matches!(role, Role::Other))?;
            *role = Role::Number(place, mark);
        }
        let has_marks = numbers.iter().all(|&(_, mark)| mark != delimiter);
        has_marks.then_some(Self { roles, delimiter })
    }

    /// The first row's longitude, latitude and value, and the text after it. The value is NaN if its
    /// cell is empty, and 1 if there is no such column.
    #[inline]
    pub fn read<'a>(&self, mut rest: &'a [u8]) -> Option<([f64; 3], &'a [u8])> {
        let mut numbers = [1.0; 3];
        if matches!(rest.first()?, b'#' | b' ') {
            return None;
        }
        for (column, &role) in self.roles.iter().enumerate() {
            if column > 0 {
                rest = rest.strip_prefix(&[self.delimiter])?;
            }
            rest = match role {
                Role::Other => self.after_cell(rest)?,
                Role::Number(place, mark) => {
                    let (number, after) = self.number_in(rest, place, mark)?;
                    numbers[place] = number;
                    after
                }
            };
        }
        match rest {
            [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some((numbers, rest)),
            _ => None,
        }
    }

    #[inline]
    fn is_end(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    #[inline]
    fn number_in<'a>(&self, text: &'a [u8], place: usize, mark: u8) -> Option<(f64, &'a [u8])> {
        match *text.first()? {
            b'"' => {
                let (number, after) = decimal(&text[1..], mark)?;
                Some((number, after.strip_prefix(b"\"")?))
            }
            first if self.is_end(first) => {
                (place == VALUE && first != b' ').then_some((f64::NAN, text))
            }
            _ => decimal(text, mark),
        }
    }

    #[inline]
    fn after_cell<'a>(&self, mut text: &'a [u8]) -> Option<&'a [u8]> {
        if !text.starts_with(b"\"") {
            let length = text.iter().position(|&byte| self.is_end(byte))?;
            // A run of spaces is one delimiter.
            return (length > 0 || self.delimiter != b' ').then(|| &text[length..]);
        }
        while let [b'"', inside @ ..] = text {
            let length = inside.iter().position(|&byte| byte == b'"' || byte == b'\n')?;
            text = inside[length..].strip_prefix(b"\"").filter(|_| self.delimiter != b' ')?;
        }
        Some(text)
    }
}

/// The number at the start of a text, and what follows it.
#[inline]
fn decimal(text: &[u8], mark: u8) -> Option<(f64, &[u8])> {
    let start = usize::from(text.first() == Some(&b'-'));
    let (mut whole, mut end) = (0_u64, start);
    let mut take_digits = |end: &mut usize| {
        let first = *end;
        while let Some(digit @ 0..10) = text.get(*end).map(|byte| byte.wrapping_sub(b'0')) {
            whole = whole.wrapping_mul(10).wrapping_add(digit.into());
            *end += 1;
        }
        *end - first
    };
    let (mut digits, mut decimals) = (take_digits(&mut end), 0);
    if text.get(end) == Some(&mark) {
        end += 1;
        decimals = take_digits(&mut end);
        digits += decimals;
    }
    let number = match digits {
        0 => return None,
        1..=EXACT_DIGITS => {
            let size = whole as i64 as f64 / POWERS_OF_TEN[decimals];
            f64::from_bits(size.to_bits() | (start as u64) << 63)
        }
        _ => crate::support::text::number(str::from_utf8(&text[..end]).ok()?)?,
    };
    Some((number, &text[end..]))
}
