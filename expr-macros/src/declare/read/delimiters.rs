//! Reads the opener and the closer of a token or comment, as in `"[" tag("=*") "[" .. "]" tag "]"`.

use super::{Cursor, Reader};
use crate::tokens;
use expr_core::compile_time::declaration::{CommentDecl, DelimitersDecl, Word};
use proc_macro2::{Delimiter, TokenTree};

/// Whether the spelling of a token has an opener and a closer.
pub(super) fn is_delimited(input: &Cursor) -> bool {
    let mut ahead = 0;
    while matches!(input.peek(ahead), Some(TokenTree::Literal(_))) {
        ahead += 1;
    }
    tokens::is_word(input.peek(ahead), "tag") || (ahead > 0 && input.is_punct(ahead, '.'))
}

/// An opener or a closer.
struct Mark {
    /// All of it, in the notation.
    written: Word,
    /// Its fixed texts, with a tag between each two.
    texts: Vec<String>,
}

impl Reader {
    /// Returns the notation too.
    pub(super) fn delimited_token(&mut self, input: &mut Cursor) -> syn::Result<(Word, DelimitersDecl)> {
        let mut tag = None;
        let open = self.delimiter(input, &mut tag, true)?;
        for _ in 0..2 {
            input.expect_punct('.', "`..`, and then the closer")?;
        }
        let close = self.delimiter(input, &mut tag, false)?;
        let written = Word { text: format!("{} .. {}", open.written.text, close.written.text), ..open.written };
        Ok((written, DelimitersDecl { open: open.texts, close: close.texts, tag }))
    }

    /// Reads the arguments of `#![block_comment]`, which have a tag.
    pub(super) fn tagged_comment(&mut self, input: &mut Cursor) -> syn::Result<CommentDecl> {
        let mut tag = None;
        let open = self.delimiter(input, &mut tag, true)?;
        input.expect_punct(',', "`,`, and then the closer")?;
        let close = self.delimiter(input, &mut tag, false)?;
        input.eat_punct(',');
        input.expect_end("`)`")?;
        let delimiters = Some(DelimitersDecl { open: open.texts, close: close.texts, tag });
        Ok(CommentDecl { open: open.written, close: Some(close.written), nests: false, delimiters })
    }

    fn delimiter(&mut self, input: &mut Cursor, tag: &mut Option<Word>, is_opener: bool) -> syn::Result<Mark> {
        let (start, mut texts, mut parts) = (input.span(), vec![String::new()], Vec::new());
        loop {
            let span = input.span();
            if input.eat_word("tag") {
                let message = match (input.eat_group(Delimiter::Parenthesis), is_opener, tag.is_some()) {
                    (Some(group), true, false) => {
                        let mut inside = Cursor::inside(&group);
                        let regex = self.string(&mut inside, r#"a regular expression, such as "=*""#)?;
                        inside.expect_end("`)`")?;
                        parts.push(format!("tag({:?})", regex.text));
                        *tag = Some(regex);
                        None
                    }
                    (None, false, true) => {
                        parts.push("tag".to_owned());
                        None
                    }
                    (_, true, true) => Some("an opener has only one tag"),
                    (None, true, _) => Some("say how the tag is spelt, as in `tag(\"=*\")`"),
                    (_, false, false) => {
                        Some("the opener has no tag to repeat; give it one, as in `\"[\" tag(\"=*\") \"[\"`")
                    }
                    (Some(_), false, _) => Some("the closer repeats the text of the opener's tag; write just `tag`"),
                };
                message.map_or(Ok(()), |message| Err(syn::Error::new(span, message)))?;
                texts.push(String::new());
            } else if parts.is_empty() || matches!(input.peek(0), Some(TokenTree::Literal(_))) {
                let text = self.string(input, "a string, or `tag`")?.text;
                parts.push(format!("{text:?}"));
                *texts.last_mut().expect("it starts with one") += &text;
            } else {
                return Ok(Mark { written: self.word(parts.join(" "), start), texts });
            }
        }
    }
}
