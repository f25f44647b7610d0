//! The parts of a tree, each in the form of the standard type that it resembles.

use crate::run_time::values::{Float, Ident, Node, Seq, Span, Str};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ops::Range;

macro_rules! forms {
    ($($type:ident $(<$param:ident>)? as $form:ty, |$this:ident| $view:expr;)*) => {$(
        #[doc = concat!("Needs the feature `serde`. The form is that of `", stringify!($form), "`.")]
        impl$(<$param: Serialize>)? Serialize for $type$(<$param>)? {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                Serialize::serialize($view, serializer)
            }
        }

        #[doc = concat!("Needs the feature `serde`. The form is that of `", stringify!($form), "`.")]
        impl<'de $(, $param: Deserialize<'de>)?> Deserialize<'de> for $type$(<$param>)? {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$form>::deserialize(deserializer).map(Self::from)
            }
        }
    )*};
}
forms! {
    Node<T> as T, |node| &**node;
    Seq<T> as Vec<T>, |elements| elements.as_slice();
    Ident as String, |name| name.as_str();
    Str as String, |text| text.as_str();
    Float as f64, |number| &**number;
}

/// Needs the feature `serde`. The form is that of `Range<usize>`.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.range().serialize(serializer)
    }
}

/// Needs the feature `serde`. The form is that of `Range<usize>`.
impl<'de> Deserialize<'de> for Span {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let range = Range::<usize>::deserialize(deserializer)?;
        let span = Self::from(range.clone());
        if span.range() == range {
            return Ok(span);
        }
        Err(D::Error::custom(format_args!("the span {range:?} is past the largest offset, {}", u32::MAX)))
    }
}
