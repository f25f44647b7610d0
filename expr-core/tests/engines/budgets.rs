//! Large and deep input: what is cheap stays within its budget, and the rest is refused.

use crate::support::language::Dynamic;
use expr_core::{ErrorKind, Limits};

const UNSETTLED: &str = r#"sort E { Num = Int; _ = "(" E ")"; Op = E "?" E; }"#;

fn chain(operands: usize, operator: &str) -> String {
    vec!["1"; operands].join(operator)
}

#[test]
fn a_long_ambiguous_chain_is_shown_by_its_narrowest_part() {
    let error = Dynamic::new(UNSETTLED).parse(&chain(120, "?")).unwrap_err();
    assert_eq!((error.kind(), error.span().len()), (ErrorKind::Ambiguous, "1?1?1".len()), "{error}");
}

#[test]
fn the_general_parser_stops_at_its_budget() {
    let (language, text) = (Dynamic::new(UNSETTLED), chain(100_000, "?"));
    for (limits, budget, reach) in [(Limits::default().max_steps(5), "5", 400), (Limits::default(), "10000000", 1000)] {
        let error = language.parse_with(&text, &limits).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(
            error.span().end < reach && error.to_string().contains(&format!("budget of {budget} steps")),
            "{error}"
        );
    }
}

#[test]
fn an_easy_start_does_not_pay_for_a_hard_end() {
    let language = Dynamic::new(r#"sort S { All = Ident* E; } sort E { Num = Int; Ask = E "?" E; }"#);
    let text = "x ".repeat(10_000) + &chain(250, "?");
    let error = language.parse_with(&text, &Limits::default().max_steps(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
}

/// With no budget but the steps that each token brings.
#[test]
fn the_general_parser_is_linear_on_operators_and_sequences() {
    let language = Dynamic::new(
        r#"sort E { Num = Int; _ = "(" E ")"; List = "[" {E ","}* "]";
            right { Pow = E "^" E; } left { Add = E "+" E; } prefix { Not = "~" E; } postfix { Done = E "!"; } }"#,
    );
    let (limits, count) = (Limits::default().max_steps(0).__general_parser_only(), 5000);
    for text in [
        chain(count, "+"),
        chain(count, "^"),
        chain(count, "+~"),
        chain(count, "!^"),
        chain(count, "^1+"),
        format!("[{}]", chain(count, ",")),
        format!("{}1{}", "~".repeat(count), "!".repeat(count)),
        format!("{}1{}", "[".repeat(count), "]".repeat(count)),
    ] {
        let tree = language.parse_with(&text, &limits).unwrap_or_else(|error| panic!("{error} in {}", &text[..20]));
        assert!(tree.to_string() == text, "{}", &text[..20]);
    }
}

#[test]
fn depth_counts_nodes_and_not_brackets() {
    let language = Dynamic::new(r#"sort E { Num = Int; _ = "(" E ")"; List = "[" E* "]"; left { Add = E "+" E; } }"#);
    for (text, depth) in [("(((1)))", 1), ("1+1+1", 3), ("[1 1 1 1]", 2), ("[[]]+(1)", 3)] {
        for limits in [Limits::default(), Limits::default().__general_parser_only()] {
            assert_eq!(language.parse_with(text, &limits.clone().max_depth(depth)), language.parse(text));
            assert_eq!(language.parse_with(text, &limits.max_depth(depth - 1)).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}

#[test]
fn deep_text_needs_no_call_stack() {
    let work = || {
        let language = Dynamic::new(r#"sort E { Num = Int; _ = "(" E ")"; Op = E "?" E; left { Sub = E "-" E; } }"#);
        let depth = 10_000;
        for operator in ["-", "?"] {
            let nest = |core: &str| format!("{}{core}{}", format!("1{operator}(").repeat(depth), ")".repeat(depth));
            let text = nest("1-1");
            let tree = language.parse(&text).unwrap();
            // Finding the brackets that ambiguity calls for would take the printer's whole budget.
            assert!(operator == "?" || expr_core::print(&tree).unwrap() == text);
            assert_eq!(language.parse(&nest("1?1?1")).unwrap_err().kind(), ErrorKind::Ambiguous);
            assert_eq!(language.parse(&nest("1-")).unwrap_err().column(), 3 * depth + 3);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
