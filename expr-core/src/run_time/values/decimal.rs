//! Writes numbers in decimal, without the cost of `std::fmt`.
//!
//! Each function writes at the end of a [`Room`], may spoil the bytes before its text, and gives the length of that.

/// Enough bytes for any number.
pub(crate) type Room = [u8; 48];

/// Writes `number`.
#[inline]
pub(crate) fn int(number: i64, room: &mut Room) -> usize {
    let length = digits(number.unsigned_abs(), room);
    signed(number < 0, length, room)
}

/// Writes what `{:?}` does for `value`, unless that is very large, very small or hard to round.
pub(crate) fn float(value: f64, room: &mut Room) -> Option<usize> {
    let whole = value.abs() as i64 as u64;
    let (fraction, places) = if whole as i64 as f64 == value.abs() && value.abs() < 1e14 {
        (0, 1)
    } else {
        let (number, places) = shortest(value.abs())?;
        without_zeros(number - whole * POWERS_OF_FIVE[places].wrapping_shl(places as u32), places)
    };
    room[24..].fill(b'0');
    digits(fraction, room);
    let point = room.len() - places - 1;
    room[point] = b'.';
    let length = digits(whole, &mut room[..point]) + 1 + places;
    Some(signed(value.is_sign_negative(), length, room))
}

#[inline(always)]
fn signed(is_negative: bool, length: usize, room: &mut Room) -> usize {
    room[room.len() - 1 - length] = b'-';
    length + usize::from(is_negative)
}

/// Writes `number` with zeros before it, eight digits at a time, and gives its length without those.
#[inline(always)]
fn digits(mut number: u64, room: &mut [u8]) -> usize {
    let mut length = 0;
    for group in room.as_rchunks_mut().1.iter_mut().rev() {
        // The number is split into 2 lanes of 4 digits, then 4 of 2, then 8 of 1. Each product and shift is a division.
        let own = number % 100_000_000;
        let fours = (own / 10_000) | (own % 10_000) << 32;
        let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
        let twos = high | (fours - 100 * high) << 16;
        let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
        let ones = high | (twos - 10 * high) << 8;
        *group = (ones | 0x3030_3030_3030_3030).to_le_bytes();
        (number, length) = (number / 100_000_000, length + 8);
        if number == 0 {
            return length - (ones | 1 << 56).trailing_zeros() as usize / 8;
        }
    }
    length
}

const POWERS_OF_FIVE: [u64; 21] = {
    let (mut powers, mut exponent) = ([1; 21], 1);
    while exponent < powers.len() {
        powers[exponent] = 5 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// The shortest decimal that is read as `value`, as its digits and how many of them follow the point. It may end in zeros.
///
/// A text is read as `value` if it lies between the midpoints to the two neighbouring floats. Those are scaled by the power
/// of ten that puts them 1 to 10 apart. A multiple of 10 between them is then the only one, and so the shortest. This is the
/// idea of Raffaello Giulietti's Schubfach. For values of everyday size, a `u128` holds the exact products.
#[inline(always)]
fn shortest(value: f64) -> Option<(u64, usize)> {
    (1e-4..1e14).contains(&value).then_some(())?;
    let (mantissa, halvings) = (value.to_bits() & ((1 << 52) - 1) | 1 << 52, 1075 - (value.to_bits() >> 52) as usize);
    // 1233 / 4096 is the logarithm of 2.
    let places = ((halvings * 1233) >> 12) + 1;
    // The unit is half the step between floats, which is at most 47 bits after the point.
    let (half_step, shift) = (u128::from(POWERS_OF_FIVE[places]), (halvings + 1 - places) & 63);
    let middle = u128::from(2 * mantissa) * half_step;
    let (low, high) = (((middle - half_step) >> shift) as u64, ((middle + half_step) >> shift) as u64);
    if high / 10 * 10 > low {
        return Some((high / 10 * 10, places));
    }
    let halves = (middle >> (shift - 1)) as u64;
    let is_tie = (middle as u64).trailing_zeros() as usize == shift - 1;
    (!is_tie).then_some((halves.div_ceil(2), places))
}

/// Drops the final zeros from a `fraction` that is not 0, and has so many `places`.
#[inline(always)]
fn without_zeros(mut fraction: u64, mut places: usize) -> (u64, usize) {
    if fraction.is_multiple_of(10) {
        let mut strip = |zeros: usize, unit: u64| {
            if fraction.is_multiple_of(unit) {
                (fraction, places) = (fraction / unit, places - zeros);
            }
        };
        // There are at most 16.
        strip(1, 10);
        strip(8, 100_000_000);
        strip(4, 10_000);
        strip(2, 100);
        strip(1, 10);
    }
    (fraction, places)
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_written_as_std_writes_them() {
        let (mut state, mut written, room) = (1u64, 0, &mut [0; 48]);
        for round in 0..60_000 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let number = state >> (round % 64);
            for number in [number.cast_signed(), i64::MIN + (number % 3) as i64, 10i64.pow(round as u32 % 19)] {
                let length = super::int(number, room);
                assert_eq!(&room[48 - length..], number.to_string().as_bytes());
            }
            let power = 2f64.powi(round % 70 - 18);
            let decimal = number as f64 / 10f64.powi(round % 19);
            for value in [decimal, -decimal.next_up(), power, power.next_down(), power * (number as f64).sqrt(), -0.0] {
                if let Some(length) = super::float(value, room) {
                    assert_eq!(str::from_utf8(&room[48 - length..]), Ok(&*format!("{value:?}")));
                    written += 1;
                }
            }
        }
        assert!(written > 260_000, "{written}");
    }
}
