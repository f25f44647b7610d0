//! Passes over a run of like bytes, eight at a time.

pub(crate) const ONES: u64 = u64::MAX / 0xff;
pub(crate) const HIGH_BITS: u64 = ONES * 0x80;

/// The offset of the first byte from `at` on that `stops` finds, or else the end of `bytes`.
///
/// `stops` gets eight bytes as a little-endian word. In its result, the lowest byte with a high bit is the one it has found.
#[inline(always)]
pub(crate) fn scan_words(bytes: &[u8], at: usize, stops: impl Fn(u64) -> u64 + Copy) -> usize {
    let at = match scan_whole_words(bytes, at, stops) {
        Ok(found) => return found,
        Err(rest) => rest,
    };
    let (total, unread, last) = (bytes.len(), 8 * (bytes.len() - at) as u32, last_word(bytes));
    total.min(at + (stops(last.unbounded_shr(64 - unread)) & HIGH_BITS).trailing_zeros() as usize / 8)
}

/// The same for whole words only. If `stops` finds nothing in those, the error is the offset of the bytes that are left.
#[inline(always)]
fn scan_whole_words(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> Result<usize, usize> {
    while let Some(&[a, b, c, d, e, f, g, h]) = bytes.get(at..at + 8) {
        match stops(u64::from_le_bytes([a, b, c, d, e, f, g, h])) & HIGH_BITS {
            0 => at += 8,
            found => return Ok(at + found.trailing_zeros() as usize / 8),
        }
    }
    Err(at)
}

/// The last eight bytes. If there are fewer, zeros come before them.
#[inline]
fn last_word(bytes: &[u8]) -> u64 {
    match *bytes {
        [.., a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
        [a, b, c, d, ..] if let [.., e, f, g, h] = *bytes => {
            u64::from_le_bytes([a, b, c, d, 0, 0, 0, 0]) << (64 - 8 * bytes.len())
                | u64::from_le_bytes([0, 0, 0, 0, e, f, g, h])
        }
        [a, b, c] => u64::from_le_bytes([0, 0, 0, 0, 0, a, b, c]),
        [a, b] => u64::from_le_bytes([0, 0, 0, 0, 0, 0, a, b]),
        [a] => u64::from_le_bytes([0, 0, 0, 0, 0, 0, 0, a]),
        _ => 0,
    }
}

/// Finds, for [`scan_words`], the ASCII bytes that are less than `limit` or one of `others`.
///
/// A subtraction sets the high bit of the first byte that is too small for it. Later bytes may get a borrow.
#[inline(always)]
pub(crate) fn below_or_among(word: u64, limit: u8, [a, b]: [u8; 2]) -> u64 {
    let (a, b) = (word ^ (ONES * a as u64), word ^ (ONES * b as u64));
    (word.wrapping_sub(ONES * limit as u64) | a.wrapping_sub(ONES) | b.wrapping_sub(ONES)) & !word
}

/// A set of bytes. The first two forms are quicker, and fit digits and the inside of a string.
#[derive(Clone, Copy, Debug)]
pub(super) enum Run {
    /// One range of ASCII bytes.
    Range(Range),
    /// All but what [`below_or_among`] finds.
    AllBut(u8, [u8; 2]),
    /// Three ranges of ASCII bytes, and the high bits if all bytes beyond ASCII are in the set.
    Ranges([Range; 3], u64),
}

/// Some ASCII bytes, as `0x80 - first` and `0x80 + last` in each byte.
///
/// `byte + (0x80 - first)` has its high bit set if the byte is at least `first`, and `(0x80 + last) - byte` has it set if the
/// byte is at most `last`. Neither carries into the next byte, so one sum tests a whole word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range(u64, u64);

impl Range {
    /// From its first byte, and the one after its last.
    pub const fn new([first, after]: [u8; 2]) -> Self {
        Self(ONES * (0x80 - first as u64), ONES * (0x7f + after as u64))
    }

    /// Finds, for [`scan_words`], the bytes outside it.
    #[inline(always)]
    pub fn lacks(self, word: u64) -> u64 {
        !(((word & !HIGH_BITS) + self.0) & (self.1 - (word & !HIGH_BITS))) | word
    }
}

impl Run {
    /// The bytes at which `table` has `value`, or at least their three widest ranges, if there is one.
    pub(super) fn of(table: &[u16; 256], value: u16) -> Option<Self> {
        let (mut ranges, mut start, beyond_ascii) = ([[0; 2]; 3], 0, table[0x80] == value);
        // All other bytes are below `limit`, or among `others`.
        let (mut limit, mut others) = (0, [0x80; 2]);
        for byte in 0..129 {
            if byte == 128 || table[byte as usize] != value {
                let mut range = [start, byte];
                for known in &mut ranges {
                    if range[1] - range[0] > known[1] - known[0] {
                        std::mem::swap(known, &mut range);
                    }
                }
                start = byte + 1;
                if byte < 128 {
                    (limit, others) = (if others[0] < 0x80 { others[0] + 1 } else { 0 }, [others[1], byte]);
                }
            }
        }
        let [a, b, c] = ranges;
        match () {
            _ if a[1] == 0 => None,
            _ if beyond_ascii && limit <= b' ' => {
                Some(Self::AllBut(limit, [others[0].min(others[1]).min(0x7f), others[1].min(0x7f)]))
            }
            _ if !beyond_ascii && b[1] == 0 => Some(Self::Range(Range::new(a))),
            _ => Some(Self::Ranges(
                [Range::new(a), Range::new(b), Range::new(c)],
                if beyond_ascii { HIGH_BITS } else { 0 },
            )),
        }
    }

    /// Passes over the bytes of the set from `at` on. It may stop early within the last seven.
    #[inline(always)]
    pub(super) fn skip(&self, bytes: &[u8], at: usize) -> usize {
        let (Ok(end) | Err(end)) = match *self {
            Self::Range(range) => scan_whole_words(bytes, at, |word| range.lacks(word)),
            Self::AllBut(limit, others) => scan_whole_words(bytes, at, |word| below_or_among(word, limit, others)),
            Self::Ranges([a, b, c], beyond_ascii) => scan_whole_words(bytes, at, |word| {
                a.lacks(word) & b.lacks(word) & c.lacks(word) & !(word & beyond_ascii)
            }),
        };
        end
    }
}

/// The offset of the first of two ASCII `stops` from `at` on, or else the end.
pub(crate) fn find(bytes: &[u8], at: usize, stops: [u8; 2]) -> usize {
    scan_words(bytes, at, |word| below_or_among(word, 0, stops))
}

#[cfg(test)]
mod tests {
    use super::{Run, find};

    #[test]
    fn a_run_ends_at_the_first_other_byte() {
        let sets: [fn(u8) -> bool; 6] = [
            |byte| byte.is_ascii_lowercase(),
            |byte| matches!(byte, 0..5 | b'a'..=b'z' | 0x7f),
            |byte| matches!(byte, 0..5 | b'a'..=b'z' | 0x7f..),
            |byte| !matches!(byte, 0..0x20 | b'"' | b'\\'),
            |byte| !matches!(byte, b'\n' | b'\r'),
            |byte| byte != 0x7f,
        ];
        for is_inside in sets {
            let run = Run::of(&std::array::from_fn(|byte| is_inside(byte as u8).into()), 1).unwrap();
            for (byte, place) in (0..=255).flat_map(|byte| (1..17).map(move |place| (byte, place))) {
                let mut bytes = [b'k'; 17];
                bytes[place] = byte;
                assert_eq!(run.skip(&bytes, 1), if is_inside(byte) { 17 } else { place }, "{byte} at {place}");
            }
        }
    }

    #[test]
    fn a_byte_is_found_in_a_text_of_any_length() {
        for (length, byte) in (0..20).flat_map(|length| (0..=255).map(move |byte| (length, byte))) {
            for (place, from) in (0..length).flat_map(|place| (0..=length).map(move |from| (place, from))) {
                let mut bytes = vec![b'k'; length];
                bytes[place] = byte;
                let end = if place >= from && b"\0\\".contains(&byte) { place } else { length };
                assert_eq!(find(&bytes, from, [0, b'\\']), end, "{bytes:?} from {from}");
            }
        }
    }
}
