//! Numbers as people read them.

/// A count with thousands separators: `1,048,576`.
pub fn count(value: impl Into<u128>) -> String {
    let digits = value.into().to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index) % 3 == 0 {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// A count of tiles: `1 tile`, `1,024 tiles`.
pub fn tiles(value: u64) -> String {
    counted(value, "tile")
}

/// A count of anything whose plural ends in s.
pub fn counted(value: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(value), if value == 1 { "" } else { "s" })
}

/// Any number, with thousands separators and without the noise past its twelfth digit.
pub fn number(value: f64) -> String {
    rounded(value, 12)
}

/// As [`number`], to so many digits, or to a whole number if that has more.
pub fn rounded(value: f64, digits: usize) -> String {
    let (sign, size) = (if value < 0.0 { "−" } else { "" }, value.abs());
    let near: f64 = format!("{size:.*e}", digits - 1).parse().unwrap_or(size);
    if size != 0.0 && !(1e-6..1e15).contains(&size) {
        return format!("{sign}{near:e}");
    }
    let text = if size >= 10_f64.powi(digits as i32) { size.round() } else { near }.to_string();
    let (whole, decimals) = text.split_at(text.find('.').unwrap_or(text.len()));
    format!("{sign}{}{decimals}", count(whole.parse::<u64>().unwrap_or(0)))
}

/// Such as `12 MB of 80 MB read`. A total of 0 is not known.
pub fn bytes_read(read_bytes: u64, total_bytes: u64) -> String {
    let [read, total] = [read_bytes, total_bytes].map(|count| bytes(count as f64));
    if total_bytes < read_bytes {
        format!("{read} read")
    } else {
        format!("{read} of {total} read")
    }
}

/// How many decimals of a degree tell apart places that are a pixel apart.
pub fn degree_decimals(pixel_m: f64) -> u8 {
    const DEGREE_M: f64 = 111_320.0;
    (DEGREE_M / pixel_m).log10().ceil().clamp(1.0, 10.0) as u8
}

/// A length to three digits or more, in mm, cm, m or km.
pub fn length(metres: f64) -> String {
    scaled(metres, &[(1e-3, "mm"), (1e-2, "cm"), (1.0, "m"), (1e3, "km")])
}

/// An area to three digits or more, in cm², m² or km².
pub fn area(square_metres: f64) -> String {
    scaled(square_metres, &[(1e-4, "cm²"), (1.0, "m²"), (1e6, "km²")])
}

/// A size in decimal units: `25 kB` is 25,000 bytes.
pub fn bytes(size: f64) -> String {
    scaled(
        size,
        &[
            (1.0, "B"),
            (1e3, "kB"),
            (1e6, "MB"),
            (1e9, "GB"),
            (1e12, "TB"),
            (1e15, "PB"),
            (1e18, "EB"),
        ],
    )
}

/// Reads a size such as `25kB`, `1.5 MB`, `16KiB` or `900`, in bytes.
pub fn parse_bytes(text: &str) -> Result<f64, String> {
    let lower = text.trim().to_lowercase();
    let amount = lower.trim_end_matches(char::is_alphabetic);
    let unit = match lower[amount.len()..].trim_end_matches('b') {
        "" => 1.0,
        "k" => 1e3,
        "m" => 1e6,
        "g" => 1e9,
        "ki" => 1024.0,
        "mi" => 1024.0 * 1024.0,
        _ => f64::NAN,
    };
    let size = amount.trim().parse().map_or(f64::NAN, |amount: f64| amount * unit);
    if (1.0..=1e9).contains(&size) {
        return Ok(size);
    }
    Err("a size is from 1 B to 1 GB, such as 900, 25kB, 16KiB or 1.5MB".to_owned())
}

fn scaled(value: f64, units: &[(f64, &str)]) -> String {
    let (size, name) = units.iter().rev().find(|(size, _)| value >= *size).unwrap_or(&units[0]);
    let amount = value / size;
    if amount >= 100.0 || amount <= 0.0 {
        return format!("{} {name}", count(amount.round() as u128));
    }
    let decimals = (2.0 - amount.log10().floor()).min(12.0) as usize;
    let text = format!("{amount:.decimals$}");
    format!("{} {name}", text.trim_end_matches('0').trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_get_separators_units_and_three_digits() {
        assert_eq!(count(1_048_576_u32), "1,048,576");
        assert_eq!(count(999_u32), "999");
        assert_eq!(length(40_075_016.686), "40,075 km");
        assert_eq!(length(9_783.9), "9.78 km");
        assert_eq!(length(0.037_3), "3.73 cm");
        assert_eq!(length(0.000_145_8), "0.146 mm");
        assert_eq!(length(20.0), "20 m");
        assert_eq!(area(2_210_000.0), "2.21 km²");
        assert_eq!(bytes(25_000.0), "25 kB");
        assert_eq!(bytes(0.0), "0 B");
        assert_eq!([0.1 + 0.2, -1234.5, 2e20, 0.0].map(number), ["0.3", "−1,234.5", "2e20", "0"]);
        assert_eq!([1234567.8, 0.0123456].map(|value| rounded(value, 4)), ["1,234,568", "0.01235"]);
    }

    #[test]
    fn sizes_are_read_in_decimal_and_binary_units() {
        let sizes = ["25kB", "1.5 mb", "16KiB", "900"].map(|text| parse_bytes(text).unwrap());
        assert_eq!(sizes, [25e3, 1.5e6, 16_384.0, 900.0]);
        for bad in ["", "kB", "-1kB", "0", "nan", "25 parsecs", "1e30"] {
            assert!(parse_bytes(bad).is_err(), "{bad}");
        }
    }
}
