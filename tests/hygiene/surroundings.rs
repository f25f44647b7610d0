//! The same code works with no prelude, and where the user has taken the prelude's names.

pub mod no_prelude {
    #![no_implicit_prelude]
    #![allow(dead_code)]
    include!("library/every_feature.rs");
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    macro_rules! take {
        ($keyword:tt $body:tt: $($name:ident)*) => { $($keyword $name $body)* };
    }
    take!(struct ;: Option Some None Result Ok Err Box Vec String Node Seq Span Ident Str Float Formatter Hasher);
    take!(struct ;: str bool char u8 u32 u64 usize i64 f64);
    take!(trait {}: Clone Copy Default Eq PartialEq Hash Debug Display From Into FromStr Iterator IntoIterator);
    take!(trait {}: Send Sync Sized Drop Fn FnOnce AsRef ToString ToOwned Any Term Sort);
    take!(mod {}: core std alloc conctype expr_core expr_macros);

    macro_rules! take_macros {
        ($($name:ident)*) => { $(macro_rules! $name { (never) => {}; })* };
    }
    take_macros!(vec panic unreachable matches write format assert stringify concat);

    /// A binding of the same name would be read as one of these.
    macro_rules! take_constants {
        ($($name:ident)*) => { $(#[allow(non_upper_case_globals)] const $name: () = ();)* };
    }
    take_constants!(f other state index here token node);

    /// Offers a second method for each that generated code might call by name.
    #[allow(clippy::wrong_self_convention)]
    trait Intruder {
        fn clone(&self) {}
        fn into(&self) {}
        fn eq(&self) {}
        fn fmt(&self) {}
        fn hash(&self) {}
        fn as_ref(&self) {}
        fn as_str(&self) {}
        fn as_slice(&self) {}
        fn as_deref(&self) {}
        fn to_bits(&self) {}
        fn range(&self) {}
        fn push(&self) {}
        fn into_iter(&self) {}
    }
    impl<T> Intruder for T {}

    include!("library/every_feature.rs");
}
