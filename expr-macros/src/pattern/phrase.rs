//! Lowers one quotation to the steps that take a tree apart.

use super::case::{self, Case, Step};
use super::request::spelling;
use super::{Lowering, Stop, outline, repeated};
use crate::expression::{token_test, view_function};
use crate::language::Language;
use crate::quotation::{Quotation, Unread};
use crate::tokens::{self, SpanRange, generated_at};
use expr_core::compile_time::coverage::{Head, Pattern};
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase};
use expr_core::grammar::{FieldType, Grammar, ProductionId, SortId, TokenId};
use expr_core::lex::literal::Literal;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::sync::Arc;

/// The most phrases in one pattern. The guard has a step for each, and the compiler recurses on the guard.
const MAX_PHRASES: usize = 500;

pub type Cases = Vec<Case>;

/// One quotation that is being lowered.
pub struct Site<'a> {
    pub quotation: &'a Quotation,
    /// The number of its language, for the coverage check.
    language: usize,
    /// The grammar without the instances that only quotations have asked for.
    declared: &'a Grammar,
    module: TokenStream,
    /// The sort or `type` item that the macro quotes.
    root: &'a str,
    spans: SpanRange,
    here: Span,
}

impl Site<'_> {
    fn sort_path(&self, sort: SortId) -> TokenStream {
        let name = self.quotation.type_name(sort, self.root);
        let module = &self.module;
        let name = tokens::name(&name, self.here);
        quote!(#module #name)
    }

    pub fn is_extern(&self) -> bool {
        self.quotation.dialect.is_extern()
    }

    /// Whether only the view function of `#[via]` can read the values of `token`.
    pub fn has_via(&self, token: TokenId) -> bool {
        let declaration = &self.quotation.dialect.resolved.declaration;
        declaration.token_named(&self.declared.tokens[token].name).is_some_and(|item| item.has_via)
    }

    /// How the coverage check knows a production. An instance that only quotations have asked for counts as its
    /// polymorphic sort.
    fn head(&self, id: ProductionId) -> Head {
        let Self { language, declared, .. } = *self;
        let grammar = self.quotation.grammar();
        let sort = grammar.productions[id].sort;
        let sort = if sort.index() < declared.sorts.len() { sort } else { grammar.sorts[sort].declared };
        Head::Production { language, production: declared.sorts[sort].variants[grammar.variant(id)] }
    }
}

pub fn one(steps: Vec<Step>, outline: Pattern) -> Cases {
    vec![Case::quoted(steps, outline)]
}

impl Lowering<'_> {
    /// The cases of the quotation `call`, against the tree that `reference` derefs to.
    pub(super) fn quotation(&mut self, call: &syn::Macro, reference: &TokenStream) -> Result<Cases, Stop> {
        let Some(header) = self.request.header(&spelling(&call.path)) else {
            return Err(Stop::Needs(call.path.clone()));
        };
        let Some(language) = &header.language else { return Err(Stop::Broken(header.silent_error())) };
        let spans = SpanRange::of(call);
        let brackets = call.delimiter.span().join();
        let runtime = &self.runtime;
        let mut quotation = match Quotation::parse(language, &header.name, tokens::trees(call.tokens.clone()), brackets)
        {
            Ok(quotation) => quotation,
            Err(Unread::Error(error) | Unread::InEditor(_, Some(error))) => return Err(error.into()),
            Err(Unread::InEditor(_, None)) => return Err(Stop::Broken(quote!(#runtime::unread()))),
        };
        self.has_guess |= quotation.is_guess;
        if quotation.phrases.len() > MAX_PHRASES {
            let message = format!("this pattern has more than {MAX_PHRASES} nodes; compare with `==`, or split it");
            return Err(spans.error(&message).into());
        }
        let here = generated_at(spans.first.join(spans.last).unwrap_or(brackets));
        let root = quotation.phrases.len() - 1;
        repeated::narrow_names(&mut quotation);
        let site = Site {
            quotation: &quotation,
            language: self.language(language),
            declared: language.declared.grammar(),
            module: header.module(),
            root: &header.name,
            spans,
            here,
        };
        let sort = site.sort_path(quotation.sort);
        let mut cases = self.phrase(&site, root, quote_spanned!(here=> *#sort::__view(#reference)))?;
        // Even `#_` asks for a tree of this sort.
        for case in &mut cases {
            if case.outline.is_any() {
                case.steps.insert(0, Step::Test(quote_spanned!(here=> let _ = #sort::__view(#reference))));
            }
        }
        Ok(cases)
    }

    fn language(&mut self, language: &Arc<Language>) -> usize {
        self.languages.iter().position(|known| Arc::ptr_eq(known, language)).unwrap_or_else(|| {
            self.languages.push(Arc::clone(language));
            self.languages.len() - 1
        })
    }

    fn phrase(&mut self, site: &Site, phrase: usize, place: TokenStream) -> Result<Cases, Stop> {
        match &site.quotation.phrases[phrase] {
            Phrase::Node(production, fillings) => self.node(site, *production, fillings, place),
            Phrase::Hole(number, _, atom) => self.hole(site, &site.quotation.holes[*number], *atom, &place, true),
            Phrase::Leaf(token, bytes) => Ok(self.leaf(site, *token, site.quotation.literal(*token, bytes), &place)),
        }
    }

    fn leaf(&self, site: &Site, token: TokenId, literal: Literal, place: &TokenStream) -> Cases {
        let (here, runtime, is_extern) = (site.here, &self.runtime, site.is_extern());
        let (wanted, found, outline) = match literal {
            Literal::Int(value) if is_extern => {
                (quote!(#value), quote_spanned!(here=> #place as #runtime::i128), outline::integer(value))
            }
            Literal::Int(value) => ((value as i64).into_token_stream(), place.clone(), outline::integer(value)),
            Literal::Bool(value) => (quote!(#value), place.clone(), outline::leaf(value.to_string())),
            Literal::Float(value) => {
                let number = if is_extern {
                    quote_spanned!(here=> #place as #runtime::f64)
                } else {
                    quote_spanned!(here=> *#place)
                };
                (
                    value.to_bits().into_token_stream(),
                    quote_spanned!(here=> #runtime::f64::to_bits(#number)),
                    outline::float(value),
                )
            }
            Literal::Text(text) if is_extern => {
                (quote!(#text), quote_spanned!(here=> #runtime::TokenText::text(&#place)), outline::text(&text))
            }
            Literal::Text(text) => (quote!(#text), quote_spanned!(here=> (#place).as_str()), outline::text(&text)),
        };
        if !site.has_via(token) {
            return one(vec![Step::Test(quote_spanned!(here=> let #wanted = #found))], outline);
        }
        // The view function may refuse a value, so even `true` and `false` together do not cover the token.
        let (sort, test) = (site.sort_path(site.quotation.sort), Ident::new(&token_test(token), here));
        one(
            vec![Step::Test(quote_spanned!(here=> #sort::#test(&#place, #wanted)))],
            outline::leaf(format!("{wanted} by #[via]")),
        )
    }

    fn node(&mut self, site: &Site, id: ProductionId, fillings: &[Filling], place: TokenStream) -> Result<Cases, Stop> {
        let here = site.here;
        let grammar = site.quotation.grammar();
        let production = &grammar.productions[id];
        let runtime = self.runtime.clone();
        let mut members = TokenStream::new();
        let mut parts = Vec::new();
        for (index, field) in production.fields().enumerate() {
            let filling = &fillings[index];
            let local = self.local(here);
            let (mut inner, mut cases) = match &filling.content {
                Content::Absent => (quote!(#runtime::None), one(Vec::new(), outline::leaf("None".to_owned()))),
                Content::Flag(is_set) => (quote!(#is_set), one(Vec::new(), outline::leaf(is_set.to_string()))),
                Content::Many(elements) => {
                    let is_indexed = site.is_extern() && site.quotation.dialect.resolved.is_indexed(id, index);
                    (local.to_token_stream(), self.sequence(site, elements, &local, is_indexed)?)
                }
                &Content::One(phrase) => {
                    let left = FieldType { options: field.options - filling.present, ..field };
                    (
                        local.to_token_stream(),
                        self.field(site, phrase, left, !site.is_extern() && grammar.is_node(id, index), &local)?,
                    )
                }
            };
            for _ in 0..filling.present {
                inner = quote_spanned!(here=> #runtime::Some(#inner));
                for case in &mut cases {
                    case.outline = outline::some(case.outline.clone());
                }
            }
            let member = match production.labels.get(index) {
                Some(label) => tokens::name(label, here).into_token_stream(),
                None => syn::Index { index: index as u32, span: here }.into_token_stream(),
            };
            members.extend(if site.is_extern() { quote!(#inner,) } else { quote_spanned!(here=> #member: #inner,) });
            parts.push(cases);
        }
        let (sort, variant) = (site.sort_path(production.sort), tokens::name(&production.name, here));
        let test = if site.is_extern() {
            let view = Ident::new(&view_function(production), here);
            quote_spanned!(here=> let #runtime::Some((#members)) = #sort::#view(&#place))
        } else {
            quote_spanned!(here=> let #sort::#variant { #members .. } = &#place)
        };
        combine(site, test, &parts, &|outlines| Pattern::Case(site.head(id), outline::positions(outlines, None)))
    }

    /// The cases of a phrase that fills `field`, less the layers of `Option` that are matched already. `local`
    /// refers to the field.
    fn field(
        &mut self,
        site: &Site,
        phrase: usize,
        field: FieldType,
        is_node: bool,
        local: &Ident,
    ) -> Result<Cases, Stop> {
        let here = site.here;
        match &site.quotation.phrases[phrase] {
            Phrase::Hole(number, HoleKind::Optional, atom) => {
                let derefs = field.options == 1 && (is_node || field.sequence);
                let runtime = &self.runtime;
                let value = if site.is_extern() || field.is_flag() {
                    // A view holds the value itself, and an enum a reference to it.
                    let reference = site.is_extern().then(|| quote_spanned!(here=> &));
                    quote_spanned!(here=> #runtime::Clone::clone(#reference #local))
                } else if derefs {
                    quote_spanned!(here=> #local.as_deref())
                } else {
                    quote_spanned!(here=> #local.as_ref())
                };
                self.hole(site, &site.quotation.holes[*number], *atom, &value, false)
            }
            _ if is_node => self.phrase(site, phrase, quote_spanned!(here=> **#local)),
            _ => self.phrase(site, phrase, quote_spanned!(here=> *#local)),
        }
    }

    fn sequence(&mut self, site: &Site, elements: &[usize], sequence: &Ident, is_indexed: bool) -> Result<Cases, Stop> {
        let here = site.here;
        let mut rest = None;
        let (mut locals, mut parts) = (Vec::new(), Vec::new());
        for (index, &element) in elements.iter().enumerate() {
            let local = self.local(here);
            let mut cases = match site.quotation.phrases[element] {
                Phrase::Hole(number, HoleKind::Elements, atom) if is_indexed => {
                    let runtime = &self.runtime;
                    self.hole(
                        site,
                        &site.quotation.holes[number],
                        atom,
                        &quote_spanned!(here=> #runtime::Clone::clone(&#local)),
                        false,
                    )?
                }
                _ => self.phrase(site, element, quote_spanned!(here=> *#local))?,
            };
            if let Phrase::Hole(number, HoleKind::Elements, _) = site.quotation.phrases[element] {
                if rest.replace(index).is_some() {
                    let message = "a pattern can have only one `#..` in each sequence; bind one, and search its slice";
                    let hole = &site.quotation.holes[number];
                    return Err(hole.error_at(hole.spans, message).into());
                }

                // The coverage check does not look inside the rest.
                for case in &mut cases {
                    if !case.outline.is_any() {
                        case.steps.push(Step::Unchecked);
                    }
                }
            }
            locals.push(local);
            parts.push(cases);
        }
        let runtime = &self.runtime;
        let slice = if site.is_extern() { quote!(#sequence) } else { quote_spanned!(here=> #sequence.as_slice()) };
        let test = match (rest.map(|rest| (&locals[..rest], &locals[rest], &locals[rest + 1..])), is_indexed) {
            (None, false) => quote_spanned!(here=> let [#(#locals,)*] = #slice),
            (None, true) => quote_spanned!(here=> let #runtime::Some([#(#locals,)*]) = #slice.__exactly()),
            (Some((first, rest, last)), false) => {
                quote_spanned!(here=> let [#(#first,)* #rest @ .., #(#last,)*] = #slice)
            }
            (Some((first, rest, last)), true) => {
                quote_spanned!(here=> let #runtime::Some(([#(#first,)*], #rest, [#(#last,)*])) = #slice.__split())
            }
        };
        combine(site, test, &parts, &|outlines| outline::sequence(outlines, rest))
    }
}

/// The cases of `test`, followed by those of its parts.
fn combine(
    site: &Site,
    test: TokenStream,
    parts: &[Cases],
    outline: &dyn Fn(Vec<Pattern>) -> Pattern,
) -> Result<Cases, Stop> {
    let mut cases = Vec::new();
    for choice in case::product(parts, site.spans)? {
        cases.push(Case::quoted(choice.steps, outline(choice.outlines)));
    }
    case::prepend(&mut cases, &Step::Test(test));
    Ok(cases)
}
