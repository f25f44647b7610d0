//! The values of the built-in tokens that are not plain Rust types.

use super::number_text;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// The value of the token `Ident`: a name. It derefs to `str`, and a clone takes constant time.
///
/// Any text can be made into one. [`print`](crate::print()) reports a name that its language would
/// not read back, such as a keyword.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ident(pub(crate) Arc<str>);

/// The value of the token `Str`: a string without its quotes and escapes. It derefs to `str`, and
/// a clone takes constant time.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Str(pub(crate) Arc<str>);

/// Makes a newtype of `Arc<str>` read, compare and print as its text.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_type {
    ($name:ident) => {
        impl $name {
            /// The text.
            #[must_use]
            pub fn as_str(&self) -> &::core::primitive::str {
                &self.0
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = ::core::primitive::str;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl ::core::convert::AsRef<::core::primitive::str> for $name {
            fn as_ref(&self) -> &::core::primitive::str {
                &self.0
            }
        }

        impl ::core::borrow::Borrow<::core::primitive::str> for $name {
            fn borrow(&self) -> &::core::primitive::str {
                &self.0
            }
        }

        impl ::core::cmp::PartialEq<::core::primitive::str> for $name {
            fn eq(&self, __other: &::core::primitive::str) -> ::core::primitive::bool {
                *self.0 == *__other
            }
        }

        impl ::core::cmp::PartialEq<&::core::primitive::str> for $name {
            fn eq(&self, __other: &&::core::primitive::str) -> ::core::primitive::bool {
                *self.0 == **__other
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Formatter::pad(__f, &self.0)
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&*self.0, __f)
            }
        }
    };
}

macro_rules! from_any_text {
    ($($name:ident),*) => {$(
        __text_type!($name);

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                Self(text.into())
            }
        }

        impl From<&String> for $name {
            fn from(text: &String) -> Self {
                Self(text.as_str().into())
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.as_str().to_owned()
            }
        }
    )*};
}
from_any_text!(Ident, Str);

/// The value of the token `Float`. It derefs to `f64`, and is compared and hashed by its bits.
#[derive(Clone, Copy, Default)]
pub struct Float(f64);

impl Float {
    #[doc(hidden)]
    pub const fn __new(value: f64) -> Self {
        Self(value)
    }
}

impl From<f64> for Float {
    fn from(value: f64) -> Self {
        Self(value)
    }
}

impl From<Float> for f64 {
    fn from(value: Float) -> Self {
        value.0
    }
}

impl Deref for Float {
    type Target = f64;

    fn deref(&self) -> &f64 {
        &self.0
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.to_bits() == other.to_bits()
    }
}

impl Eq for Float {}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.total_cmp(other)
    }
}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_bits().hash(state);
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if f.precision().is_some() { self.0.fmt(f) } else { f.pad(&number_text::spell_float(self.0, None)) }
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
