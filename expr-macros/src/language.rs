//! How a quotation macro tells the procedural macro its language, and the cache of those seen.

use crate::tokens;
use expr_core::compile_time::declaration::{Declaration, Resolved};
use expr_core::compile_time::quotation::Quoter;
use expr_core::grammar::{Atom, Grammar, SortId};
use expr_core::lex::Lexer;
use expr_core::support::wire::Wire;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::hash::{DefaultHasher, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An editor keeps one process for many versions of a declaration.
const MAX_CACHED: usize = 64;

/// The languages that have been seen, oldest first, each with the hash of its declaration.
static CACHE: Mutex<Vec<(String, Arc<Language>)>> = Mutex::new(Vec::new());

/// A grammar that is ready for quotations. A language has several if its quotations need instances of
/// polymorphic sorts that the declaration does not name.
pub struct Dialect {
    pub resolved: Resolved,
    pub quoter: Quoter,
}

impl Dialect {
    fn new(resolved: Resolved) -> Option<Arc<Self>> {
        Some(Arc::new(Self { quoter: Quoter::new(&resolved.grammar).ok()?, resolved }))
    }

    pub fn grammar(&self) -> &Grammar {
        &self.resolved.grammar
    }

    pub fn is_extern(&self) -> bool {
        self.resolved.declaration.is_extern
    }

    /// The name of the `sort` item that `sort` is an instance of.
    pub fn item_name(&self, sort: SortId) -> &str {
        &self.resolved.declaration.sorts[self.grammar().sorts[sort].declared].name.text
    }
}

/// One sort of a dialect.
pub type Instance = (Arc<Dialect>, SortId);

/// An instance that a quotation has asked for, and the answer.
struct Asked {
    declared: SortId,
    args: Vec<Atom>,
    answer: Option<Instance>,
}

/// All that quotations need of one declaration.
pub struct Language {
    pub declared: Arc<Dialect>,
    pub lexer: Lexer,
    pub minds_blanks: bool,
    /// Whether a lone `#` means something in the language.
    pub reads_hash: bool,
    /// The instances of polymorphic sorts that quotations have asked for, in order of their keys.
    instances: Mutex<Vec<Asked>>,
}

impl Language {
    fn new(resolved: Resolved) -> Option<Self> {
        let lexer = Lexer::new(&resolved.grammar);
        let reads_hash = lexer.scan("#").lexeme(0).is_ok_and(|lexeme| lexeme.token != expr_core::lex::UNKNOWN);
        let minds_blanks = lexer.minds_blanks();
        Some(Self { declared: Dialect::new(resolved)?, lexer, minds_blanks, reads_hash, instances: Mutex::default() })
    }

    /// The polymorphic sort `declared` with these arguments, unless that is no sound grammar.
    pub fn instance(&self, declared: SortId, args: &[Atom]) -> Option<Instance> {
        let mut asked = lock(&self.instances);
        let index = asked.partition_point(|known| (known.declared, &known.args[..]) < (declared, args));
        if !matches!(asked.get(index), Some(known) if known.declared == declared && known.args == args) {
            asked.insert(index, Asked { declared, args: args.to_vec(), answer: self.new_instance(declared, args) });
        }
        asked[index].answer.clone()
    }

    fn new_instance(&self, declared: SortId, args: &[Atom]) -> Option<Instance> {
        let Ok((resolved, sort)) = self.declared.resolved.with_instance(declared, args.to_vec()) else { return None };
        let is_known = sort.index() < self.declared.grammar().sorts.len();
        Some((if is_known { Arc::clone(&self.declared) } else { Dialect::new(resolved)? }, sort))
    }
}

/// The name of the type that is declared for a sort. That of an extern sort wraps the user's own.
pub fn type_name(sort: &str, is_extern: bool) -> String {
    if is_extern { format!("{sort}Syntax") } else { sort.to_owned() }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hash of `text` that is the same in every run.
pub fn stable_hash(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    format!("{:016x}", hasher.finish())
}

/// What a quotation macro puts before the user's tokens: `[crate] [module] Name key (declaration)`.
pub struct Header {
    tokens: Vec<TokenTree>,
    /// `None` if the declaration has errors, which are reported there.
    pub language: Option<Arc<Language>>,
    /// The sort or `type` item that the macro quotes.
    pub name: String,
}

impl Header {
    pub const LENGTH: usize = 5;

    /// The last two tokens of a header.
    pub fn pack(declaration: Option<&Declaration>) -> TokenStream {
        let Some(packed) = declaration.map(Wire::encode) else { return quote!(broken()) };
        let key = Ident::new(&format!("h{}", stable_hash(&packed)), Span::call_site());
        // The literal is large. Inside a group, the compiler hands it to the macro only if the macro opens the
        // group.
        let packed = Literal::string(&packed);
        quote!(#key (#packed))
    }

    pub fn read(tokens: &[TokenTree]) -> syn::Result<Self> {
        let misused = || syn::Error::new(Span::call_site(), "only the macros that `conctype!` declares can call this");
        let [
            TokenTree::Group(_),
            TokenTree::Group(_),
            TokenTree::Ident(name),
            TokenTree::Ident(key),
            TokenTree::Group(packed),
        ] = tokens
        else {
            return Err(misused());
        };
        let key = key.to_string();
        let language = if key == "broken" { None } else { Some(cached(key, packed).ok_or_else(misused)?) };
        Ok(Self { tokens: tokens.to_vec(), language, name: tokens::unraw(name) })
    }

    /// The path of the crate `conctype`.
    pub fn krate(&self) -> TokenStream {
        self.contents(0)
    }

    /// The path of `#![module]`, with `::` after it; empty without that option.
    pub fn module(&self) -> TokenStream {
        self.contents(1)
    }

    fn contents(&self, index: usize) -> TokenStream {
        if let TokenTree::Group(group) = &self.tokens[index] { group.stream() } else { TokenStream::new() }
    }

    /// An expression of any type, for a broken declaration. It adds no error to those reported.
    pub fn silent_error(&self) -> TokenStream {
        let module = self.module();
        let name = tokens::name(&self.name, Span::call_site());
        quote!(#module #name::broken())
    }
}

impl ToTokens for Header {
    fn to_tokens(&self, out: &mut TokenStream) {
        out.extend(tokens::stream(&self.tokens));
    }
}

fn cached(key: String, packed: &proc_macro2::Group) -> Option<Arc<Language>> {
    let mut cache = lock(&CACHE);
    if let Some((_, language)) = cache.iter().find(|(known, _)| *known == key) {
        return Some(Arc::clone(language));
    }
    let literal = packed.stream().into_iter().next()?.to_string();
    let declaration = Declaration::decode(literal.strip_prefix('"')?.strip_suffix('"')?)?;
    let language = Arc::new(Language::new(Resolved::new(declaration).ok()?)?);
    if cache.len() == MAX_CACHED {
        cache.remove(0);
    }
    cache.push((key, Arc::clone(&language)));
    Some(language)
}
