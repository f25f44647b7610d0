//! What rustdoc shows of the grammar.

use expr_core::declaration::{ProductionDecl, SortDecl, SymbolDecl, TypeRef, Word};
use proc_macro2::TokenStream;
use quote::quote;

/// `text` as a paragraph after the user's own documentation.
pub fn after(attributes: &[TokenStream], text: &str) -> TokenStream {
    let gap = if attributes.is_empty() { "" } else { "\n" };
    let text = format!("{gap} {}", text.replace('\n', "\n "));
    quote!(#[doc = #text])
}

/// A Markdown code span, whatever backticks `text` holds.
pub fn code(text: &str) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    format!("{fence} {} {fence}", text.replace('\n', " "))
}

pub fn sort(sort: &SortDecl) -> String {
    let mut text = format!("The sort `{}`, whose levels are tightest first:\n\n```text\n", sort.name.text);
    for level in sort.productions.chunk_by(|a, b| a.level == b.level) {
        let keyword = level[0].level.checked_sub(1).map(|level| sort.levels[level].keyword());
        let indent = if keyword.is_some() { "    " } else { "" };
        text.extend(keyword.map(|keyword| format!("{keyword} {{\n")));
        text.extend(level.iter().map(|written| format!("{indent}{}\n", production(written))));
        text.extend(keyword.map(|_| "}\n"));
    }
    let text = if sort.levels.is_empty() { text.replacen(", whose levels are tightest first", "", 1) } else { text };
    text + "```"
}

pub fn variant(sort: &SortDecl, written: &ProductionDecl) -> String {
    match written.level {
        0 => code(&production(written)),
        level => format!("{} in level {level}, `{}`", code(&production(written)), sort.levels[level - 1].keyword()),
    }
}

fn production(production: &ProductionDecl) -> String {
    format!("{} = {};", production.name.text, symbols(&production.symbols, &mut production.labels.iter()))
}

fn symbols(symbols: &[SymbolDecl], labels: &mut std::slice::Iter<Option<Word>>) -> String {
    symbols.iter().map(|written| symbol(written, labels)).collect::<Vec<_>>().join(" ")
}

fn symbol(symbol: &SymbolDecl, labels: &mut std::slice::Iter<Option<Word>>) -> String {
    let mut label = || labels.next().into_iter().flatten().map(|label| format!("{}:", label.text)).collect::<String>();
    match symbol {
        SymbolDecl::Text(text) => format!("{:?}", text.text),
        SymbolDecl::Not(text) => format!("!{:?}", text.text),
        SymbolDecl::Field(field) => label() + &type_ref(field),
        SymbolDecl::Sequence(sequence) => {
            let (element, mark) = (type_ref(&sequence.element), if sequence.non_empty { '+' } else { '*' });
            let separator: String = sequence.separator.iter().map(|text| format!(" {:?}", text.text)).collect();
            let trailing = if sequence.trailing { " trailing" } else { "" };
            match separator.is_empty() {
                true => format!("{}{element}{mark}", label()),
                false => format!("{}{{{element}{separator}{trailing}}}{mark}", label()),
            }
        }
        SymbolDecl::Optional(inner) if matches!(inner[..], [SymbolDecl::Field(_)]) => symbols(inner, labels) + "?",
        SymbolDecl::Optional(inner) => format!("({})?", symbols(inner, labels)),
        SymbolDecl::Indented(inner) => format!("[{}]", symbols(inner, labels)),
    }
}

fn type_ref(used: &TypeRef) -> String {
    match &used.args[..] {
        [] => used.name.text.clone(),
        args => format!("{}<{}>", used.name.text, args.iter().map(type_ref).collect::<Vec<_>>().join(", ")),
    }
}
