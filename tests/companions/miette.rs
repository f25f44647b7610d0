//! The feature `miette`.

use miette::{Diagnostic, NarratableReportHandler, Report};

conctype::conctype! {
    sort Expr { Num = Int; left { Add = Expr " + " Expr; } }
}

#[test]
fn the_label_is_on_the_fault() {
    for (text, place) in [("1 + + 2", (4, 1)), ("1 +", (3, 0)), ("1 é", (2, 2))] {
        let error = text.parse::<Expr>().unwrap_err();
        assert_eq!(Vec::from_iter(error.labels().unwrap().map(|label| (label.offset(), label.len()))), [place]);
    }
}

#[test]
fn a_report_shows_the_line() {
    let (text, mut shown) = ("1 +\n+ 2", String::new());
    let report = Report::new(text.parse::<Expr>().unwrap_err()).with_source_code(text);
    NarratableReportHandler::new().render_report(&mut shown, report.as_ref()).unwrap();
    assert!(shown.contains("snippet line 2: + 2\n    label at line 2, column 1: here"), "{shown}");
}

#[test]
fn a_repair_is_the_help() {
    let (_, errors) = conctype::parse_all::<Expr>("1 2");
    assert_eq!(errors[0].help().unwrap().to_string(), "insert `+`");
    assert!("1 2".parse::<Expr>().unwrap_err().help().is_none());
}
