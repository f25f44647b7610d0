//! What rustdoc shows of the grammar.

use expr_core::compile_time::declaration::{LimitItem, ProductionDecl, SequenceDecl, SortDecl, SymbolDecl};
use expr_core::grammar::Layout;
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

/// The productions with this name.
pub fn variant(sort: &SortDecl, name: &str) -> String {
    let mut texts = Vec::new();
    for written in &sort.productions {
        texts.push(match written.level {
            _ if written.name.text != name => continue,
            0 => code(&production(written)),
            level => format!("{} in level {level}, `{}`", code(&production(written)), sort.levels[level - 1].keyword()),
        });
    }
    texts.join("\n\n")
}

fn production(production: &ProductionDecl) -> String {
    format!("{} = {};", production.name.text, Writer { production, field: 0 }.symbols(&production.symbols))
}

struct Writer<'a> {
    production: &'a ProductionDecl,
    /// The index of the next field.
    field: usize,
}

impl Writer<'_> {
    fn symbols(&mut self, symbols: &[SymbolDecl]) -> String {
        let mut texts = Vec::new();
        for symbol in symbols {
            texts.push(self.symbol(symbol));
        }
        texts.join(" ")
    }

    /// Takes the next field, and returns what stands before its type and what stands after it.
    fn field(&mut self) -> (String, String) {
        let label =
            self.production.labels[self.field].as_ref().map_or(String::new(), |label| format!("{}:", label.text));
        let mut items = Vec::new();
        for item in &self.production.limits[self.field] {
            items.push(match item {
                LimitItem::Only(name) => name.text.clone(),
                LimitItem::Except(name) => format!("!{}", name.text),
                LimitItem::UpTo(name) => format!("..={}", name.text),
            });
        }
        self.field += 1;
        (label, if items.is_empty() { String::new() } else { format!("::{{{}}}", items.join(", ")) })
    }

    fn symbol(&mut self, symbol: &SymbolDecl) -> String {
        let mark = |non_empty: bool| if non_empty { '+' } else { '*' };
        match symbol {
            SymbolDecl::Text(text) => format!("{:?}", text.text),
            SymbolDecl::Line(name) => name.text.clone(),
            SymbolDecl::Mark(layout) => if *layout == Layout::Soft { "@soft" } else { "@hard" }.to_owned(),
            SymbolDecl::Choice(alternatives) => {
                let mut texts = Vec::new();
                for alternative in alternatives {
                    texts.push(self.symbol(alternative));
                }
                format!("({})", texts.join(" | "))
            }
            SymbolDecl::Not(text) => format!("!{:?}", text.text),
            SymbolDecl::Field(field) => {
                let (label, limit) = self.field();
                format!("{label}{field}{limit}")
            }
            SymbolDecl::Sequence(SequenceDecl { element, separator, non_empty, trailing, trails_if_broken }) => {
                let ((label, limit), mark) = (self.field(), mark(*non_empty));
                let trailing =
                    ["", " trailing", " trailing(broken)"][usize::from(*trailing) + usize::from(*trails_if_broken)];
                match separator.is_empty() {
                    true => format!("{label}{element}{limit}{mark}"),
                    false => format!("{label}{{{element}{limit} {}{trailing}}}{mark}", self.symbols(separator)),
                }
            }
            SymbolDecl::Group(inner, non_empty) => format!("({}){}", self.symbols(inner), mark(*non_empty)),
            SymbolDecl::Optional(inner) => {
                let (before, text) = (self.field, self.symbols(inner));
                let label = if self.field == before { self.field().0 } else { String::new() };
                match inner[..] {
                    [SymbolDecl::Field(_) | SymbolDecl::Text(_)] => format!("{label}{text}?"),
                    _ => format!("{label}({text})?"),
                }
            }
            SymbolDecl::Indented(inner) => format!("[{}]", self.symbols(inner)),
        }
    }
}
