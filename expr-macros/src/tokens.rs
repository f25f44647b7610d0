//! Small tools for Rust tokens.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

/// The spans of the first and the last token of some source text. Stable Rust cannot join them into one.
#[derive(Clone, Copy, Debug)]
pub struct SpanRange {
    pub first: Span,
    pub last: Span,
}

impl SpanRange {
    pub fn of(tokens: &dyn ToTokens) -> Self {
        match &trees(tokens.to_token_stream())[..] {
            [] => Span::call_site().into(),
            [only] => only.span().into(),
            [first, .., last] => Self { first: first.span(), last: last.span() },
        }
    }

    /// An error that underlines all of it.
    pub fn error(self, message: &str) -> syn::Error {
        syn::Error::new_spanned(stream(&[punct('.', self.first), punct('.', self.last)]), message)
    }
}

impl From<Span> for SpanRange {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// The tokens of one level.
pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(trees: &[TokenTree]) -> TokenStream {
    let mut tokens = TokenStream::new();
    for tree in trees {
        tokens.append(tree.clone());
    }
    tokens
}

pub fn punct(c: char, span: Span) -> TokenTree {
    let mut punct = Punct::new(c, Spacing::Alone);
    punct.set_span(span);
    punct.into()
}

pub fn group(delimiter: Delimiter, inner: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, inner);
    group.set_span(span);
    group.into()
}

pub fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

/// Whether `token` is `c`, and touches the punctuation after it.
pub fn is_joint(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c && punct.spacing() == Spacing::Joint)
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// The tokens of one level, without the invisible groups that `macro_rules!` puts around fragments.
pub fn visible(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    let mut open = vec![tokens.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push(group.stream().into_iter());
            }
            Some(token) => flat.push(token),
            None => drop(open.pop()),
        }
    }
    flat
}

/// Every token at any depth, in order. A group comes before its contents.
pub fn deep(tokens: TokenStream) -> impl Iterator<Item = TokenTree> {
    let mut open = vec![tokens.into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(token) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            if let TokenTree::Group(group) = &token {
                open.push(group.stream().into_iter());
            }
            return Some(token);
        }
    })
}

/// Whether `is_wanted` holds of one of the [`deep`] tokens.
pub fn any(tokens: &TokenStream, is_wanted: &mut dyn FnMut(&TokenTree) -> bool) -> bool {
    for token in deep(tokens.clone()) {
        if is_wanted(&token) {
            return true;
        }
    }
    false
}

/// Whether `word` stands at any depth.
pub fn has_word(tokens: &TokenStream, word: &str) -> bool {
    any(tokens, &mut |token| is_word(Some(token), word))
}

/// Whether `is_wanted` holds of a token that follows a `!`, at any depth.
pub fn any_after_bang(tokens: &TokenStream, is_wanted: fn(&TokenTree) -> bool) -> bool {
    let mut after_bang = false;
    any(tokens, &mut |token| std::mem::replace(&mut after_bang, is_punct(Some(token), '!')) && is_wanted(token))
}

/// Whether there are more than `limit` tokens, at all depths together.
pub fn is_longer_than(tokens: &TokenStream, limit: usize) -> bool {
    let mut count = 0;
    any(tokens, &mut |_| {
        count += 1;
        count > limit
    })
}

/// Whether some edition of Rust reserves `word`.
pub fn is_keyword(word: &str) -> bool {
    #[rustfmt::skip]
    return matches!(
        word,
        "Self" | "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue" | "crate"
        | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for" | "gen" | "if" | "impl" | "in"
        | "let" | "loop" | "macro" | "match" | "mod" | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return"
        | "self" | "static" | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized"
        | "use" | "virtual" | "where" | "while" | "yield"
    );
}

/// Whether `word` can be no name, even with `r#`.
pub fn is_never_a_name(word: &str) -> bool {
    matches!(word, "_" | "Self" | "crate" | "self" | "super")
}

/// A name without its `r#`.
pub fn unraw(ident: &Ident) -> String {
    let text = ident.to_string();
    if let Some(name) = text.strip_prefix("r#") { name.to_owned() } else { text }
}

/// The identifier for a name of the language, raw if it must be.
pub fn name(text: &str, span: Span) -> Ident {
    if is_keyword(text) && !is_never_a_name(text) { Ident::new_raw(text, span) } else { Ident::new(text, span) }
}

/// A span for generated code that is shown at `span`, but is free of the user's locals and lints.
pub fn generated_at(span: Span) -> Span {
    // An editor would take all that is shown at a name for a meaning of that name.
    if crate::editor::is_running() { Span::mixed_site() } else { Span::mixed_site().located_at(span) }
}

/// Reads Rust source that was generated here.
pub fn lex_generated(source: &str) -> TokenStream {
    const VALID: &str = "generated code is balanced";
    // proc-macro2 would read it twice, once without optimisation.
    match proc_macro::is_available() {
        true => source.parse::<proc_macro::TokenStream>().expect(VALID).into(),
        false => source.parse().expect(VALID),
    }
}
