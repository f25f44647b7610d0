//! Makes the Rust in the README and the manual into doctests, and checks the README's tables.

macro_rules! pages {
    ($($page:ident),* $(,)?) => {
        #[cfg(test)]
        const PAGES: &[&str] = &[$(concat!("docs/", stringify!($page), ".md")),*];
        $(
            #[cfg(all(doctest, feature = "lang"))]
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages![architecture, errors, grammar, patterns, precedence, quotations, text, thesis, tools, tutorial];

#[cfg(test)]
mod tests {
    use super::PAGES;
    use std::fs;
    use std::path::{Path, PathBuf};

    const README: &str = include_str!("../README.md");

    fn entries(folder: &str) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    }

    #[test]
    fn every_page_is_compiled_and_listed_in_the_readme() {
        for path in entries("docs") {
            let page = PAGES.iter().find(|page| path == Path::new(page));
            let page = page.unwrap_or_else(|| panic!("add {} to `pages!` in src/manual.rs", path.display()));
            assert!(README.contains(&format!("({page})")), "link {page} in README.md");
        }
    }

    #[test]
    fn every_example_is_listed_in_the_readme() {
        for path in entries("examples").filter(|path| path.is_file() || path.join("main.rs").exists()) {
            let name = path.file_stem().unwrap().display();
            assert!(README.contains(&format!("| `{name}` |")), "list `{name}` in README.md");
        }
    }
}
