//! Refuses code whose syntax tree is so deep that syn would overflow the compiler's stack on it.
//!
//! The depth is estimated from the tokens. What is inside a macro call does not count, as it may be
//! a quotation.

use crate::tokens::{self, is_joint, is_punct, is_word};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

const MAX_NESTING: usize = 200;
const MAX_CHAIN: usize = 1000;

/// How much of the tree lies above a token.
#[derive(Clone, Copy, Default)]
struct Depth {
    /// This counts brackets, and operators that hold what follows them, such as `-` and `return`. The parser
    /// recurses on these.
    nesting: usize,
    /// This counts operators that hold what precedes them, such as `+` and `.`. Only walks of the tree recurse
    /// on these, with smaller frames.
    chain: usize,
}

/// Reads the tokens of one pair of brackets.
#[derive(Default)]
struct Level {
    outer: Depth,
    /// The outer depth, plus the operators of the current expression so far.
    depth: Depth,
    /// The prefix operators right before the next token.
    prefixes: usize,
    /// The lists of type arguments that are open.
    angles: usize,
    in_closure_parameters: bool,
    /// The brackets in the current expression, each with its nesting.
    inner: Vec<(TokenStream, usize)>,
}

pub fn check(code: &TokenStream) -> syn::Result<()> {
    let mut todo = vec![(code.clone(), Depth::default())];
    while let Some((code, outer)) = todo.pop() {
        let tokens = tokens::trees(code);
        let mut level = Level { outer, depth: outer, ..Level::default() };
        for (index, token) in tokens.iter().enumerate() {
            level.within_limits(token)?;
            if level.is_boundary(&tokens[..index], token) {
                level.end_expression(&mut todo);
            }
            level.count(&tokens[..index], token);
        }
        level.end_expression(&mut todo);
    }
    Ok(())
}

impl Level {
    fn nesting(&self) -> usize {
        // A list of type arguments takes twice the stack.
        self.depth.nesting + self.prefixes + 2 * self.angles
    }

    fn within_limits(&self, at: &TokenTree) -> syn::Result<()> {
        let problem = if self.nesting() > MAX_NESTING {
            format!("this is nested more than {MAX_NESTING} deep")
        } else if self.depth.chain > MAX_CHAIN {
            format!("this expression chains more than {MAX_CHAIN} operators")
        } else {
            return Ok(());
        };
        Err(syn::Error::new(at.span(), format!("{problem}; move a part of it into a function")))
    }

    /// Whether no operator before `token` can hold what comes after it.
    fn is_boundary(&self, before: &[TokenTree], token: &TokenTree) -> bool {
        match token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' | '#' => true,
                ',' => self.angles == 0 && !self.in_closure_parameters,
                '>' => is_joint(before.last(), '='),
                _ => false,
            },
            TokenTree::Ident(word) if let [.., TokenTree::Group(block)] = before => {
                block.delimiter() == Delimiter::Brace && word != "as"
            }
            _ => false,
        }
    }

    /// Queues the brackets of the expression that has just ended. Only now is it known how many operators lie
    /// above them.
    fn end_expression(&mut self, todo: &mut Vec<(TokenStream, Depth)>) {
        while let Some((code, nesting)) = self.inner.pop() {
            todo.push((code, Depth { nesting, chain: self.depth.chain }));
        }
        *self = Self { outer: self.outer, depth: self.outer, ..Self::default() };
    }

    fn count(&mut self, before: &[TokenTree], token: &TokenTree) {
        match token {
            TokenTree::Punct(punct) => {
                self.count_punct(before, punct);
                let ends_operator = punct.spacing() == Spacing::Alone || punct.as_char() == '?';
                self.depth.chain += usize::from(ends_operator && !matches!(punct.as_char(), ':' | ',' | '#' | '!'));
                if matches!(punct.as_char(), '-' | '!' | '*' | '&') {
                    self.prefixes += 1;
                    return;
                }
            }
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "mut" => return,
                "as" => self.depth.chain += 1,
                "return" | "break" | "if" | "match" | "while" | "for" => self.depth.nesting += 1,
                _ => {}
            },
            TokenTree::Group(group) if !ends_with_macro_name(before) => {
                self.depth.chain += usize::from(matches!(before, [.., TokenTree::Group(_)]));
                self.inner.push((group.stream(), self.nesting() + 1));
            }
            _ => {}
        }
        self.prefixes = 0;
    }

    fn count_punct(&mut self, before: &[TokenTree], punct: &Punct) {
        let last = before.last();
        match punct.as_char() {
            '|' if self.in_closure_parameters => self.in_closure_parameters = false,
            '|' if !ends_with_operand(before) && !is_joint(last, '|') => {
                self.in_closure_parameters = true;
                self.depth.nesting += 1;
            }
            '<' if is_punct(last, ':') || ends_with_type_name(before) => self.angles += 1,
            '>' if is_joint(last, '-') => self.depth.nesting += 1,
            '>' => self.angles = self.angles.saturating_sub(1),
            '.' if is_joint(last, '.') && !ends_with_operand(&before[..before.len() - 1]) => self.depth.nesting += 1,
            '=' if punct.spacing() == Spacing::Alone && !starts_comparison(before) => self.depth.nesting += 1,
            _ => {}
        }
    }
}

/// Whether a `=` after these tokens compares. Otherwise it assigns.
fn starts_comparison(before: &[TokenTree]) -> bool {
    let [earlier @ .., last] = before else { return false };
    let is = |c| is_joint(Some(last), c);
    let is_single = |c| is(c) && !is_joint(earlier.last(), c);
    is('=') || is('!') || is('.') || is_single('<') || is_single('>')
}

fn ends_with_operand(before: &[TokenTree]) -> bool {
    let last = before.last();
    !matches!(last, None | Some(TokenTree::Punct(_))) && !is_word(last, "move") || is_punct(last, '?')
}

/// A macro cannot look a name up, so this goes by Rust's naming rules.
fn ends_with_type_name(before: &[TokenTree]) -> bool {
    let [.., TokenTree::Ident(name)] = before else { return false };
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}

fn ends_with_macro_name(before: &[TokenTree]) -> bool {
    let [.., TokenTree::Ident(name), bang] = before else { return false };
    is_punct(Some(bang), '!') && !tokens::is_keyword(&name.to_string())
}
