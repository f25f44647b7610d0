//! Lets the equal texts in a tree share one allocation, since names and keys recur.

use std::sync::Arc;

/// A longer text is seldom repeated.
const MAX_LENGTH: usize = 40;
/// The same, for a number.
const MAX_DIGITS: usize = 10;
const MAX_SLOTS: usize = 2048;

/// The first and the last 8 bytes of a text, as far as it has them. With its length, they identify one of up to 16 bytes.
type Ends = [u64; 2];

/// The latest text for each hash.
pub(super) struct Recent(Vec<(Ends, Option<Arc<str>>)>);

impl Recent {
    /// The table for a text of this many bytes.
    pub fn new(length: usize) -> Self {
        Self(vec![([0; 2], None); (length / 32).min(MAX_SLOTS).next_power_of_two()])
    }

    /// `text`, perhaps shared. Most literals are seen only once, so unless it `is_name`, it is kept only the second time.
    #[inline(always)]
    pub fn share(&mut self, text: &str, is_name: bool) -> Arc<str> {
        let is_number = matches!(text.as_bytes(), [b'0'..=b'9' | b'-', ..]);
        if text.len() > if is_number { MAX_DIGITS } else { MAX_LENGTH } {
            return text.into();
        }
        let ends = ends(text.as_bytes());
        let hash = (ends[0] ^ ends[1].rotate_left(29) ^ text.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 53;
        let index = hash as usize & (self.0.len() - 1);
        match &mut self.0[index] {
            (own, Some(known))
                if *own == ends && known.len() == text.len() && (text.len() <= 16 || **known == *text) =>
            {
                Arc::clone(known)
            }
            (own, known) => {
                let new: Arc<str> = text.into();
                *known = (is_name || *own == ends).then(|| Arc::clone(&new));
                *own = ends;
                new
            }
        }
    }
}

#[inline]
fn ends(bytes: &[u8]) -> Ends {
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u64::from_le_bytes(*first), u64::from_le_bytes(*last)]
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into()]
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        [u64::from(first) << 8 | u64::from(bytes[bytes.len() / 2]), last.into()]
    } else {
        [0; 2]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_equal_texts_are_shared() {
        let mut recent = Recent::new(0);
        for length in 0..=MAX_LENGTH {
            let plain = "a".repeat(length);
            assert!(Arc::ptr_eq(&recent.share(&plain, true), &recent.share(&plain, true)));
            for place in 0..length {
                let other = format!("{}b{}", &plain[..place], &plain[place + 1..]);
                assert_eq!((&*recent.share(&other, true), &*recent.share(&plain, true)), (&*other, &*plain));
            }
        }
    }
}
