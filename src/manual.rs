//! Makes the Rust in the README and the manual into doctests.

macro_rules! pages {
    ($($page:ident),* $(,)?) => {
        $(
            #[cfg(all(doctest, feature = "lang"))]
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*

        #[test]
        fn every_page_is_compiled_and_listed_in_the_readme() {
            let included = [$(concat!(stringify!($page), ".md")),*];
            for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
                let name = entry.unwrap().file_name().into_string().unwrap();
                assert!(included.contains(&name.as_str()), "add docs/{name} to `pages!` in src/manual.rs");
                assert!(include_str!("../README.md").contains(&format!("(docs/{name})")), "link docs/{name} in README.md");
            }
        }
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages![architecture, errors, grammar, precedence, quotations, text, thesis, tutorial, tools];
