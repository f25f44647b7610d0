//! A lint for Rust, written as patterns over `syn::Expr`. It finds such things as `x == true`, and shows what to write.
//!
//! The declaration covers only the expressions that the rules name. An antiquotation matches any other too.
//!
//! ```text
//! cargo run --example syn_lint
//! cargo run --example syn_lint -- src/lib.rs
//! ```

use conctype::{concrete, conctype};
use proc_macro2::Span;
use quote::ToTokens;
use std::process::ExitCode;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{
    BinOp, Expr, ExprBinary, ExprLit, ExprMethodCall, ExprParen, ExprPath, ExprUnary, Lit, LitBool, LitInt, UnOp,
};

conctype! {
    #![deterministic]

    // syn's tokens are neither primitive numbers nor strings, so functions convert them.
    #[via(|name| syn::Ident::new(name, Span::call_site()), |name| Some(name.to_string()))]
    token Ident: syn::Ident;
    #[via(|n| LitInt::new(&n.to_string(), Span::call_site()), |n| n.base10_parse().ok())]
    token Int: LitInt;

    extern sort BinOp {
        Eq  = " == " => BinOp::Eq(_);
        Ne  = " != " => BinOp::Ne(_);
        Gt  = " > "  => BinOp::Gt(_);
        And = " && " => BinOp::And(_);
        Or  = " || " => BinOp::Or(_);
    }

    extern sort Expr {
        #[via(variable, as_variable)]
        Var   = Ident;
        Int   = n:Int          => Expr::Lit(ExprLit { lit: Lit::Int(n), attrs: _ });
        Bool  = value:Bool     => Expr::Lit(ExprLit { lit: Lit::Bool(LitBool { value, span: _ = Span::call_site() }), attrs: _ });
        // syn keeps parentheses as a node, so they are no forgotten production.
        Paren = "(" expr:Expr ")" => Expr::Paren(ExprParen { expr, paren_token: _, attrs: _ });
        postfix {
            // `Punctuated` has no slice of its elements.
            Call = receiver:Expr "." method:Ident "(" #[indexed] args:{Expr ", "}* ")"
                => Expr::MethodCall(ExprMethodCall { receiver, method, args, turbofish: None, dot_token: _, paren_token: _, attrs: _ });
        }
        prefix { Not = "!" expr:Expr => Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, attrs: _ }); }
        nonassoc {
            Binary = left:Expr op:BinOp::{Eq, Ne, Gt} right:Expr => Expr::Binary(ExprBinary { left, op, right, attrs: _ });
        }
        left { Binary = left:Expr op:BinOp::{And} right:Expr; }
        left { Binary = left:Expr op:BinOp::{Or} right:Expr; }
    }
}

fn variable(name: syn::Ident) -> Expr {
    Expr::Path(ExprPath { attrs: Vec::new(), qself: None, path: name.into() })
}

fn as_variable(e: &Expr) -> Option<&syn::Ident> {
    if let Expr::Path(ExprPath { qself: None, path, .. }) = e { path.get_ident() } else { None }
}

/// A plainer way to write `e`. As a lint sees no types, it is only a suggestion.
#[concrete]
#[rustfmt::skip]
fn plainer(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(#a == true) | expr!(true == #a) | expr!(#a != false)  => a.clone(),
        expr!(#a == false) | expr!(false == #a) | expr!(#a != true) => expr!(!#a),
        expr!(!!#a) | expr!(#a && true) | expr!(#a || false)        => a.clone(),
        expr!(!(#a == #b))                                          => expr!(#a != #b),
        expr!(#a.len() == 0)                                        => expr!(#a.is_empty()),
        expr!(#a.len() != 0) | expr!(#a.len() > 0)                  => expr!(!#a.is_empty()),
        expr!(!#a.is_some())                                        => expr!(#a.is_none()),
        expr!(#a.map(#f).flatten())                                 => expr!(#a.flat_map(#f)),
        expr!(#a.iter().skip(#..n).next())                          => expr!(#a.iter().nth(#..n)),
        _ => return None,
    })
}

/// Rewrites a file, and notes each place with the text that stands there now.
#[derive(Default)]
struct Lint(Vec<(Span, String)>);

impl VisitMut for Lint {
    fn visit_expr_mut(&mut self, e: &mut Expr) {
        let (span, earlier) = (e.span(), self.0.len());
        visit_mut::visit_expr_mut(self, e);
        while let Some(better) = plainer(e) {
            *e = better;
            // The grammar spaces its own phrases well. Any other is left to syn.
            let text = ExprSyntax::print(e).unwrap_or_else(|_| e.to_token_stream().to_string());
            self.0.truncate(earlier);
            self.0.push((span, text));
        }
    }
}

/// One message for each finding in `source`.
fn lint(name: &str, source: &str) -> Result<Vec<String>, String> {
    let source = source.strip_prefix('\u{feff}').unwrap_or(source);
    let show = |span: Span, message: &str| conctype::render(name, source, span.byte_range(), message);
    let mut file: syn::File = syn::parse_str(source).map_err(|error| show(error.span(), &error.to_string()))?;
    let mut lint = Lint::default();
    lint.visit_file_mut(&mut file);
    Ok(lint.0.iter().map(|(span, text)| show(*span, &format!("write `{text}`"))).collect())
}

const SAMPLE: &str = "fn ready(jobs: &[Job], done: bool) -> bool {
    if jobs.len() == 0 { return done == true; }
    jobs[0].owner.is_some() == false
}";

fn main() -> ExitCode {
    let outcome = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(&path)
            .map_err(|error| format!("{path}: {error}"))
            .and_then(|source| lint(&path, &source)),
        None => lint("sample", SAMPLE),
    };
    match outcome {
        Ok(messages) => messages.iter().for_each(|message| println!("{message}\n")),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;
    use syn::parse_quote;

    #[test]
    fn quotations_are_the_trees_that_syn_parses() {
        assert_eq!(expr!(!a.f(1, b) == (true || c) && d), parse_quote!(!a.f(1, b) == (true || c) && d));
        for seed in 0..300 {
            let tree = ExprSyntax::sample(seed, 12);
            let text = ExprSyntax::print(&tree).unwrap();
            // A sample may have a name that is a keyword of Rust.
            assert!(syn::parse_str::<Expr>(&text).ok().is_none_or(|parsed| parsed == tree), "{text}");
        }
    }

    #[test]
    fn an_antiquotation_matches_what_has_no_syntax() {
        assert_eq!(plainer(&parse_quote!(v[i + 1] == false)), Some(parse_quote!(!v[i + 1])));
        assert_eq!(plainer(&parse_quote!(v.iter().skip(n - 1).next())), Some(parse_quote!(v.iter().nth(n - 1))));
        assert_eq!(plainer(&parse_quote!(v.len() == 1)), None);
    }

    #[test]
    fn each_finding_is_shown_once() {
        let messages = lint("sample", SAMPLE).unwrap();
        let heads: Vec<&str> = messages.iter().filter_map(|message| message.lines().next()).collect();
        let last = "sample:3:5: write `jobs [0] . owner . is_none ()`";
        assert_eq!(heads, ["sample:2:8: write `jobs.is_empty()`", "sample:2:33: write `done`", last]);
        assert!(lint("sample", "fn f( {").is_err());
    }
}
