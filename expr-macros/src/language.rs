//! How a quotation macro tells the procedural macro its language, and the cache of those seen.

use expr_core::declaration::{Declaration, Resolved};

use expr_core::grammar::{Atom, Grammar};
use expr_core::lex::Lexer;
use expr_core::quotation::Quoter;
use expr_core::wire::Wire;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An editor keeps one process for many versions of a declaration.
const MAX_CACHED: usize = 64;

/// By the hash of the declaration, latest last.
static CACHE: Mutex<Vec<(String, Arc<Language>)>> = Mutex::new(Vec::new());

/// A grammar, ready for quotations.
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
}

/// One sort of a dialect.
pub type Instance = (Arc<Dialect>, usize);

/// By declared sort and type arguments.
type Instances = HashMap<(usize, Vec<Atom>), Option<Instance>>;

/// All that quotations need of one declaration.
pub struct Language {
    pub declared: Arc<Dialect>,
    pub lexer: Lexer,
    pub minds_blanks: bool,
    /// Whether a lone `#` means something in the language.
    pub reads_hash: bool,
    /// The instances of polymorphic sorts that only quotations have asked for.
    instances: Mutex<Instances>,
}

impl Language {
    fn new(resolved: Resolved) -> Option<Self> {
        let lexer = Lexer::new(&resolved.grammar);
        let reads_hash = lexer.scan("#").lexeme(0).is_ok_and(|lexeme| lexeme.token != expr_core::lex::UNKNOWN);
        let minds_blanks = lexer.minds_blanks();
        Some(Self { declared: Dialect::new(resolved)?, lexer, minds_blanks, reads_hash, instances: Mutex::default() })
    }

    /// The polymorphic sort `declared` with these arguments, unless that is no sound grammar.
    pub fn instance(&self, declared: usize, args: &[Atom]) -> Option<Instance> {
        let build = || {
            let (resolved, sort) = self.declared.resolved.with_instance(declared, args.to_vec()).ok()?;
            let is_known = sort < self.declared.grammar().sorts.len();
            Some((if is_known { Arc::clone(&self.declared) } else { Dialect::new(resolved)? }, sort))
        };
        lock(&self.instances).entry((declared, args.to_vec())).or_insert_with(build).clone()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The same in every run.
pub fn stable_hash(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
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
        // In a group, the literal crosses over from the compiler only if the cache lacks it.
        let packed = Literal::string(&packed);
        quote!(#key (#packed))
    }

    pub fn read(tokens: Vec<TokenTree>) -> syn::Result<Self> {
        let misused = || syn::Error::new(Span::call_site(), "only the macros that `conctype!` declares can call this");
        let [
            TokenTree::Group(_),
            TokenTree::Group(_),
            TokenTree::Ident(name),
            TokenTree::Ident(key),
            TokenTree::Group(packed),
        ] = &tokens[..]
        else {
            return Err(misused());
        };
        let (name, key) = (crate::tokens::unraw(name), key.to_string());
        let language = if key == "broken" { None } else { Some(cached(key, packed).ok_or_else(misused)?) };
        Ok(Self { tokens, language, name })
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
        let (module, name) = (self.module(), crate::tokens::name(&self.name, Span::call_site()));
        quote!(#module #name::broken())
    }
}

impl ToTokens for Header {
    fn to_tokens(&self, out: &mut TokenStream) {
        out.extend(self.tokens.iter().cloned());
    }
}

fn cached(key: String, packed: &proc_macro2::Group) -> Option<Arc<Language>> {
    let mut cache = lock(&CACHE);
    if let Some((_, language)) = cache.iter().rev().find(|(known, _)| *known == key) {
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
