//! Passes over a run of like bytes, eight at a time.
//!
//! For an ASCII byte, `byte + 0x80 - first` has its high bit set if the byte is at least `first`, and `0x80 + last - byte` has
//! if it is at most `last`. Neither carries into the next byte, so one sum tests a whole word.

pub(crate) const ONES: u64 = u64::MAX / 0xff;
pub(crate) const HIGH_BITS: u64 = ONES * 0x80;

/// Passes over `bytes` from `at` on, while `length` accepts them. That tells how many bytes of a word it accepts, from the
/// low end. The last word is filled up with zeros.
#[inline(always)]
pub(crate) fn scan_words(bytes: &[u8], mut at: usize, length: impl Fn(u64) -> usize) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let own = length(u64::from_le_bytes(*chunk));
        if own < 8 {
            return at + own;
        }
        at += 8;
    }
    let (total, unread) = (bytes.len(), 8 * (bytes.len() - at) as u32);
    let last = match (bytes.last_chunk(), bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&last), ..) => u64::from_le_bytes(last),
        (_, Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first)) << (64 - 8 * total) | u64::from(u32::from_le_bytes(last)) << 32
        }
        _ => bytes.iter().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
    };
    total.min(at + length(last.unbounded_shr(64 - unread)))
}

/// Up to three ranges of ASCII bytes, and perhaps all bytes beyond ASCII.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// For each range, `0x80 - first` and `0x80 + last` in each byte.
    bounds: [[u64; 2]; 3],
    beyond_ascii: u64,
}

impl Run {
    /// Each range is its first byte, and the one after its last.
    pub const fn new([a, b, c]: [[u8; 2]; 3], beyond_ascii: bool) -> Self {
        const fn bounds([first, after]: [u8; 2]) -> [u64; 2] {
            [ONES * (0x80 - first as u64), ONES * (0x7f + after as u64)]
        }
        Self { bounds: [bounds(a), bounds(b), bounds(c)], beyond_ascii: if beyond_ascii { HIGH_BITS } else { 0 } }
    }

    /// The three widest ranges of the bytes at which `table` has `value`, if there is one.
    pub(super) fn of(table: &[u16; 256], value: u16) -> Option<Self> {
        let (mut ranges, mut start) = ([[0; 2]; 3], 0);
        for byte in 0..129 {
            if byte == 128 || table[byte as usize] != value {
                let mut range = [start, byte];
                for known in &mut ranges {
                    if range[1] - range[0] > known[1] - known[0] {
                        std::mem::swap(known, &mut range);
                    }
                }
                start = byte + 1;
            }
        }
        (ranges[0][1] > 0).then_some(Self::new(ranges, table[0x80] == value))
    }

    /// The offset of the first byte from `at` on that is not in the set.
    #[inline(always)]
    pub fn end(&self, bytes: &[u8], at: usize) -> usize {
        scan_words(bytes, at, |word| self.length(word))
    }

    /// How many bytes of `word` are in the set, from its low end.
    #[inline(always)]
    fn length(&self, word: u64) -> usize {
        let (low, [a, b, c]) = (word & !HIGH_BITS, self.bounds);
        let in_ranges = ((low + a[0]) & (a[1] - low)) | ((low + b[0]) & (b[1] - low)) | ((low + c[0]) & (c[1] - low));
        let inside = (in_ranges & !word) | (word & self.beyond_ascii);
        (!inside & HIGH_BITS).trailing_zeros() as usize / 8
    }
}

#[cfg(test)]
mod tests {
    use super::Run;

    #[test]
    fn a_run_ends_at_the_first_other_byte() {
        for beyond_ascii in [false, true] {
            let is_inside = |byte: u8| matches!(byte, 0..5 | b'a'..=b'z' | 0x7f) || (beyond_ascii && !byte.is_ascii());
            let run = Run::of(&std::array::from_fn(|byte| is_inside(byte as u8).into()), 1).unwrap();
            for (byte, place) in (0..=255).flat_map(|byte| (1..12).map(move |place| (byte, place))) {
                let mut bytes = [b'k'; 12];
                bytes[place] = byte;
                for length in place + 1..=12 {
                    let end = if is_inside(byte) { length } else { place };
                    assert_eq!(run.end(&bytes[..length], 1), end, "{byte} at {place} of {length}");
                }
            }
        }
    }
}
