//! The manual. Start with the [`tutorial`].
//!
//! These modules hold only documentation. The same pages are in the folder `docs` of the package.

macro_rules! pages {
    ($($page:ident $(if $feature:meta)?),* $(,)?) => {
        #[cfg(test)]
        const PAGES: &[&str] = &[$(concat!("docs/", stringify!($page), ".md")),*];
        $(
            // Doctests come from the file itself, so that a failure names its line.
            #[cfg_attr(
                all(doctest, feature = "lang" $(, $feature)?),
                doc = include_str!(concat!("../docs/", stringify!($page), ".md"))
            )]
            #[cfg_attr(not(doctest), doc = expr_macros::manual_page!($page))]
            pub mod $page {}
        )*
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages![
    architecture,
    companions if all(feature = "miette", feature = "proptest", feature = "serde"),
    errors,
    formatting,
    grammar,
    lexing,
    own_types,
    passes,
    patterns,
    performance,
    precedence,
    quotations,
    text,
    thesis,
    tools,
    tutorial
];

#[cfg(test)]
mod tests {
    use super::PAGES;
    use std::fs;
    use std::path::{Path, PathBuf};

    const README: &str = include_str!("../README.md");

    fn entries(folder: &str) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    }

    /// The lines outside code blocks.
    fn prose(page: &Path) -> String {
        fs::read_to_string(page).unwrap().split("\n```").step_by(2).collect()
    }

    fn anchor(heading: &str) -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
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

    #[test]
    fn every_link_leads_somewhere() {
        for page in PAGES.iter().chain(&["README.md"]).map(Path::new) {
            let outside_code: String = prose(page).split('`').step_by(2).collect();
            let links = outside_code.split("](").skip(1).filter_map(|rest| rest.split(')').next());
            for link in links.filter(|link| !link.contains("://")) {
                let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
                let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
                let has_heading = || prose(&target).lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
                assert!(
                    target.exists() && (wanted.is_empty() || has_heading()),
                    "{}: dead link {link}",
                    page.display()
                );
            }
        }
    }
}
