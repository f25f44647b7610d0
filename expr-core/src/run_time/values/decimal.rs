//! Writes numbers in decimal, without the cost of `std::fmt`.

/// The digits of `number`, at the end of `buffer`.
#[inline]
pub(crate) fn digits(mut number: u64, buffer: &mut [u8; 20]) -> &[u8] {
    let mut start = buffer.len();
    while number >= 100 {
        let pair = (number % 100) as u8;
        start -= 2;
        (buffer[start], buffer[start + 1], number) = (b'0' + pair / 10, b'0' + pair % 10, number / 100);
    }
    (buffer[start - 2], buffer[start - 1]) = (b'0' + number as u8 / 10, b'0' + number as u8 % 10);
    &buffer[start - 1 - usize::from(number >= 10)..]
}

/// What `{:?}` writes for `value`, unless that is very large, very small or hard to round.
pub(crate) fn float(value: f64, buffer: &mut [u8; 32]) -> Option<&str> {
    let (number, places) = if value == 0.0 { (0, 1) } else { shortest(value.abs())? };
    let (mut own, mut padded) = ([0; 20], [b'0'; 24]);
    let own = digits(number, &mut own);
    padded[24 - own.len()..].copy_from_slice(own);
    let (whole, fraction) = padded[24 - own.len().max(places + 1)..].split_at(own.len().max(places + 1) - places);
    let point = 1 + whole.len();
    buffer[1..point].copy_from_slice(whole);
    buffer[point + 1..][..places].copy_from_slice(fraction);
    (buffer[0], buffer[point]) = (b'-', b'.');
    str::from_utf8(&buffer[usize::from(value.is_sign_positive())..point + 1 + places]).ok()
}

/// The shortest decimal that is read as `value`, as its digits and how many of them follow the point, which is at least 1.
///
/// A text is read as `value` if it lies between the midpoints to the two neighbouring floats. Those are scaled to integers of
/// about 18 digits, and digits are dropped while an integer is left between them. This is the idea of Ulf Adams's Ryū. For
/// values of everyday size, a `u128` holds the exact products, so it needs no table.
fn shortest(value: f64) -> Option<(u64, usize)> {
    (1e-4..1e14).contains(&value).then_some(())?;
    let (fraction, exponent) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52) as i32 - 1023);
    // 1233 / 4096 is the logarithm of 2.
    let mut places = (17 - ((exponent * 1233) >> 12)) as u32;
    let (power, shift) = (u128::from(5u64.pow(places)), (54 - exponent) as u32 - places);
    let middle = u128::from(4 * (fraction | 1 << 52)) * power;
    // Below a power of two, floats lie twice as close.
    let (low, high) = (middle - power * if fraction == 0 { 1 } else { 2 }, middle + 2 * power);
    let (mut low, mut high, mut unit) = ((low >> shift) as u64, (high >> shift) as u64, 1u64);
    while places > 1 && low / 10 < high / 10 {
        (low, high, unit, places) = (low / 10, high / 10, unit * 10, places - 1);
    }
    let (scaled, is_exact) = ((middle >> shift) as u64, middle.trailing_zeros() >= shift);
    let is_tie = is_exact && scaled % unit == unit / 2;
    (unit > 1 && !is_tie).then(|| (((scaled + unit / 2) / unit).clamp(low + 1, high), places as usize))
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_written_as_std_writes_them() {
        let (mut state, mut written) = (1u64, 0);
        for round in 0..60_000 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let number = state >> (round % 64);
            assert_eq!(super::digits(number, &mut [0; 20]), number.to_string().as_bytes());
            let power = 2f64.powi(round % 70 - 18);
            let decimal = number as f64 / 10f64.powi(round % 19);
            for value in [decimal, -decimal.next_up(), power, power.next_down(), power * (number as f64).sqrt()] {
                if let Some(text) = super::float(value, &mut [0; 32]) {
                    assert_eq!(text, format!("{value:?}"));
                    written += 1;
                }
            }
        }
        assert!(written > 200_000, "{written}");
    }
}
