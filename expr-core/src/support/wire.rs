//! Carries a value from one macro call to another, or to run time, inside a string literal.
//!
//! The writer and the reader always come from the same build, so this is not a stored format. A number is
//! written in base 32, lowest digit first, and its last digit comes from another range of characters than the
//! others. All of them are printable ASCII that needs no escape. Only the macros write.

/// A value that can be written into a string literal and read back.
pub trait Wire: Sized {
    /// Appends the value.
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String);

    /// Takes one value from the front of `input`.
    fn read(input: &mut &[u8]) -> Option<Self>;

    /// The value as text.
    #[cfg(feature = "compile-time")]
    fn encode(&self) -> String {
        let mut out = String::new();
        self.write(&mut out);
        out
    }

    /// The value that [`Wire::encode`] wrote.
    fn decode(text: &str) -> Option<Self> {
        Self::read(&mut text.as_bytes())
    }
}

const LAST_DIGIT: u8 = b'(';
const MORE_DIGITS: u8 = b']';

impl Wire for usize {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        let mut rest = *self;
        while rest >= 32 {
            out.push((MORE_DIGITS + (rest % 32) as u8) as char);
            rest /= 32;
        }
        out.push((LAST_DIGIT + rest as u8) as char);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let (mut value, mut shift) = (0, 0);
        loop {
            let [digit, rest @ ..] = *input else { return None };
            *input = rest;
            if *digit < MORE_DIGITS {
                return Some(value | (digit.checked_sub(LAST_DIGIT)? as usize).checked_shl(shift)?);
            }
            value |= ((digit - MORE_DIGITS) as usize).checked_shl(shift)?;
            shift += 5;
        }
    }
}

macro_rules! wire_number {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            #[cfg(feature = "compile-time")]
            fn write(&self, out: &mut String) {
                (*self as usize).write(out);
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(usize::read(input)? as $number)
            }
        }
    )*};
}
wire_number!(u16, u32);

impl Wire for bool {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        usize::from(*self).write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(usize::read(input)? != 0)
    }
}

impl Wire for String {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        self.chars().count().write(out);
        for c in self.chars() {
            (c as usize).write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mut text = String::new();
        for _ in 0..usize::read(input)? {
            text.push(char::from_u32(u32::read(input)?)?);
        }
        Some(text)
    }
}

impl<T: Wire> Wire for Vec<T> {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mut items = Vec::new();
        for _ in 0..usize::read(input)? {
            items.push(T::read(input)?);
        }
        Some(items)
    }
}

impl<T: Wire> Wire for Option<T> {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(if bool::read(input)? { Some(T::read(input)?) } else { None })
    }
}

/// Implements [`Wire`] for id types, or from a list of a type's fields or variants.
macro_rules! wire {
    (ids $($name:ident),*) => {$(
        impl $crate::support::wire::Wire for $name {
            #[cfg(feature = "compile-time")]
            fn write(&self, out: &mut String) {
                self.index().write(out);
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(Self::new(<usize as $crate::support::wire::Wire>::read(input)?))
            }
        }
    )*};
    (struct $name:ident { $($field:ident),* }) => {
        impl $crate::support::wire::Wire for $name {
            #[cfg(feature = "compile-time")]
            fn write(&self, out: &mut String) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::support::wire::Wire::read(input)?),* })
            }
        }
    };
    (enum $name:ident { $($tag:literal $variant:ident $(($($field:ident),*))?),* }) => {
        impl $crate::support::wire::Wire for $name {
            #[cfg(feature = "compile-time")]
            fn write(&self, out: &mut String) {
                match self {
                    $(Self::$variant $(($($field),*))? => {
                        usize::write(&$tag, out);
                        $($($field.write(out);)*)?
                    })*
                }
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                match usize::read(input)? {
                    $($tag => {
                        $($(let $field = $crate::support::wire::Wire::read(input)?;)*)?
                        Some(Self::$variant $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use wire;

#[cfg(test)]
mod tests {
    use super::Wire;

    #[test]
    fn values_come_back_from_text_that_needs_no_escapes() {
        let numbers: Vec<usize> = (0..2000).chain([usize::MAX]).collect();
        let text = numbers.encode();
        assert!(text.bytes().all(|byte| byte.is_ascii_graphic() && !b"\\\"'".contains(&byte)));
        assert_eq!(Vec::decode(&text), Some(numbers));

        let words = vec![Some("λ\"\\".to_owned()), None];
        assert_eq!(Vec::decode(&words.encode()), Some(words));
        assert_eq!(Vec::<usize>::decode(&text[..100]), None);
    }
}
