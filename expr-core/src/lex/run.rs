//! Passes over a run of like bytes, eight at a time.
//!
//! A set of ASCII bytes is described by its *edges*, the values at which membership changes: `0` and `:` for the digits.
//! Adding `0x80 - edge` to a byte sets its high bit if it is at least that edge, and never carries into the next byte. So
//! the XOR of those sums has the high bit of each byte that is past an odd number of edges, which means in the set.

const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES * 0x80;

/// Up to three ranges of ASCII bytes, and perhaps all bytes beyond ASCII.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    addends: [u64; 6],
    beyond_ascii: u64,
}

impl Run {
    /// Each range is its first byte, and the one after its last.
    pub const fn new([[a, b], [c, d], [e, f]]: [[u8; 2]; 3], beyond_ascii: bool) -> Self {
        const fn addend(edge: u8) -> u64 {
            ONES * (0x80 - edge as u64)
        }
        let addends = [addend(a), addend(b), addend(c), addend(d), addend(e), addend(f)];
        Self { addends, beyond_ascii: if beyond_ascii { HIGH_BITS } else { 0 } }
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
    pub fn end(&self, bytes: &[u8], mut at: usize) -> usize {
        while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let length = self.length(u64::from_le_bytes(*chunk));
            if length < 8 {
                return at + length;
            }
            at += 8;
        }
        let mut last = 0;
        if let Some(chunk) = bytes.last_chunk() {
            last = u64::from_le_bytes(*chunk).unbounded_shr(8 * (at + 8 - bytes.len()) as u32);
        } else {
            for &byte in bytes.get(at..).unwrap_or_default().iter().rev() {
                last = last << 8 | u64::from(byte);
            }
        }
        bytes.len().min(at + self.length(last))
    }

    /// How many bytes of `word` are in the set, from its low end.
    #[inline(always)]
    fn length(&self, word: u64) -> usize {
        let (low, [a, b, c, d, e, f]) = (word & !HIGH_BITS, self.addends);
        let in_ranges = (low + a) ^ (low + b) ^ (low + c) ^ (low + d) ^ (low + e) ^ (low + f);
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
                assert_eq!(run.end(&bytes, 1), if is_inside(byte) { 12 } else { place }, "{byte} at {place}");
            }
        }
    }
}
