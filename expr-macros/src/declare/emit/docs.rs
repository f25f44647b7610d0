//! What rustdoc shows of the grammar.

use expr_core::compile_time::declaration::{ProductionDecl, SortDecl, SymbolDecl, Word};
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
    let mut fence = "`".to_owned();
    while text.contains(fence.as_str()) {
        fence.push('`');
    }
    format!("{fence} {} {fence}", text.replace('\n', " "))
}

pub fn sort(sort: &SortDecl) -> String {
    let order = if sort.levels.is_empty() { "" } else { ", whose levels are tightest first" };
    let mut text = format!("The sort `{}`{order}:\n\n```text\n", sort.name.text);
    let mut level = 0;
    for written in &sort.productions {
        if written.level != level {
            text += if level > 0 { "}\n" } else { "" };
            level = written.level;
            if level > 0 {
                text += &format!("{} {{\n", sort.levels[level - 1].keyword());
            }
        }
        text += &format!("{}{}\n", if level > 0 { "    " } else { "" }, production(written));
    }
    text + if level > 0 { "}\n```" } else { "```" }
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
    let mut texts = Vec::new();
    for written in symbols {
        texts.push(symbol(written, labels));
    }
    texts.join(" ")
}

fn symbol(symbol: &SymbolDecl, labels: &mut std::slice::Iter<Option<Word>>) -> String {
    let mut label = || if let Some(Some(label)) = labels.next() { format!("{}:", label.text) } else { String::new() };
    match symbol {
        SymbolDecl::Text(text) => format!("{:?}", text.text),
        SymbolDecl::Not(text) => format!("!{:?}", text.text),
        SymbolDecl::Field(field) => label() + &field.to_string(),
        SymbolDecl::Sequence(sequence) => {
            let element = &sequence.element;
            let mark = if sequence.non_empty { '+' } else { '*' };
            let mut separator = String::new();
            for text in &sequence.separator {
                separator += &format!(" {:?}", text.text);
            }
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
