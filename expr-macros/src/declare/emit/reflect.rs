//! The untyped view of a sort, through which `expr-core` prints, compares and walks it.

use super::{Emitter, Field};
use expr_core::grammar::{Atom, SortId, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn reflect(&self, sort: SortId) -> TokenStream {
        let generics = self.generics(sort, quote!());
        let own = self.rust_type(Atom::Sort(sort));
        let (mut variants, mut fields, mut shared) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        let (mut leaves, mut spans) = (TokenStream::new(), TokenStream::new());
        for (number, &production) in self.grammar.sorts[sort].variants.iter().enumerate() {
            let variant = self.variant(production);
            let own_fields = self.fields(production);
            variants.extend(quote!(#variant { .. } => #number,));
            for (index, field) in own_fields.iter().enumerate() {
                let member = &field.member;
                let view = self.field_view(field);
                fields.extend(quote!(#variant { #member: __f, .. } if __index == #index => #view,));
                let mut inner = quote!(__f);
                for _ in 0..field.kind.options {
                    inner = quote!(__p::Some(#inner));
                }
                let arm = || quote!(#variant { #member: #inner, .. } if __index == #index => __p::Some(__f),);
                if field.is_node || (field.kind.sequence && self.may_hold_trees(field.kind.atom)) {
                    shared.extend(arm());
                }
                if self.may_keep_text(field.kind.atom) {
                    leaves.extend(arm());
                }
            }
            if let Some(member) = self.span_member(production) {
                let index = own_fields.len();
                fields.extend(quote!(#variant { #member: __f, .. } if __index == #index => __p::Field::Span(*__f),));
                spans.extend(quote!(#variant { #member: __f, .. } if __index == #index => __p::Some(__f),));
            }
        }
        let mut others = self.own_views(sort).unwrap_or_default();
        if !leaves.is_empty() {
            others.extend(quote! {
                fn __leaf(&self, __index: __p::usize) -> __p::Option<&dyn __p::Any> {
                    match self { #leaves _ => __p::None }
                }
            });
        }
        if !leaves.is_empty() || self.grammar.spans {
            others.extend(quote! {
                fn __leaf_mut(&mut self, __index: __p::usize) -> __p::Option<&mut dyn __p::Any> {
                    match self { #leaves #spans _ => __p::None }
                }
            });
        }
        others.extend(self.data_view(sort));
        others.extend(self.marks(sort));
        let spanned = self.grammar.spans.then(|| quote!(impl #generics __p::Spanned for #own {}));
        let index = sort.index();
        quote! {
            impl #generics __p::Reflect for #own {
                fn __language(&self) -> &'static __p::Language { &__LANGUAGE }
                fn __sort(&self) -> __p::SortId { __p::SortId::new(#index) }
                fn __variant(&self) -> __p::usize { match self { #variants } }
                fn __field(&self, __index: __p::usize) -> __p::Field<'_> {
                    match self { #fields _ => __p::Field::End }
                }
                fn __shared_field(&mut self, __index: __p::usize) -> __p::Option<&mut dyn __p::SharedField> {
                    match self { #shared _ => __p::None }
                }
                fn __boxed(&self) -> __p::Box<dyn __p::Reflect> { __p::Box::new(__p::Clone::clone(self)) }
                #others
            }
            impl #generics __p::Value for #own {
                fn item(&self) -> __p::ValueRef<'_> { __p::ValueRef::Tree(self) }
            }
            impl #generics __p::Term for #own {}
            #spanned
        }
    }

    fn may_keep_text(&self, atom: Atom) -> bool {
        let Atom::Token(token) = atom else { return false };
        matches!(
            self.grammar.tokens[token].kind,
            TokenKind::Ident | TokenKind::Str | TokenKind::Declared | TokenKind::Param
        )
    }

    fn may_hold_trees(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Sort(_)) || self.grammar.is_generic(atom)
    }

    /// The view of the field that `__f` refers to.
    fn field_view(&self, field: &Field) -> TokenStream {
        let is_foreign = matches!(field.kind.atom, Atom::Token(token) if !self.grammar.tokens[token].kind.has_text());
        let value = if field.is_node { quote!(&**__f) } else { quote!(__f) };
        let mut view = match (field.kind.sequence, is_foreign) {
            _ if field.kind.is_flag() => {
                let layers = field.kind.options;
                quote!(__p::Field::Flag(*__f, #layers))
            }
            (true, true) => quote!(__p::Field::anys(__f)),
            (true, false) => quote!(__p::Field::values(__f)),
            (false, true) => quote!(__p::Field::any(#value)),
            (false, false) => quote!(__p::Field::value(#value)),
        };
        for layer in (0..field.kind.options).rev() {
            view = quote!(match __f { __p::Some(__f) => #view, __p::None => __p::Field::Absent(#layer) });
        }
        view
    }

    /// Views of the type arguments that are built from the parameters of `sort`.
    fn own_views(&self, sort: SortId) -> Option<TokenStream> {
        let sorts = &self.grammar.sorts;
        let mut types = Vec::new();
        for arg in sorts.ids() {
            let arg = Atom::Sort(arg);
            if self.mentions_any(arg, &sorts[sort].args) && sorts.iter().any(|user| user.args.contains(&arg)) {
                types.push(self.rust_type(arg));
            }
        }
        (!types.is_empty()).then(|| {
            quote! {
                fn __views(&self) -> &'static [__p::View] { const { &[#(__p::view::<#types> as __p::View),*] } }
            }
        })
    }

    fn mentions_any(&self, atom: Atom, params: &[Atom]) -> bool {
        match atom {
            Atom::Sort(sort) => self.grammar.sorts[sort].args.iter().any(|&arg| self.mentions_any(arg, params)),
            Atom::Token(_) => params.contains(&atom),
        }
    }

    /// The views of the whole language, in the order that `Language` needs.
    pub(super) fn views(&self) -> Vec<TokenStream> {
        let grammar = self.grammar;
        let view = |atom: Atom| {
            let rust_type = self.rust_type(atom);
            match atom {
                _ if grammar.is_generic(atom) => quote!(__p::no_view),
                Atom::Token(token) if grammar.tokens[token].kind == TokenKind::Opaque => {
                    let span = crate::tokens::SpanRange::of(&rust_type).first;
                    quote::quote_spanned!(span=> __p::view_opaque::<#rust_type>)
                }
                _ => quote!(__p::view::<#rust_type>),
            }
        };
        let mut views = Vec::new();
        for sort in grammar.sorts.ids() {
            views.push(view(Atom::Sort(sort)));
        }
        let is_polymorphic = grammar.sorts.iter().any(|sort| !sort.args.is_empty());
        for token in grammar.tokens.ids() {
            match grammar.tokens[token].kind {
                TokenKind::Terminal | TokenKind::Param => {}
                kind if is_polymorphic || kind == TokenKind::Opaque => views.push(view(Atom::Token(token))),
                _ => {}
            }
        }
        views
    }
}
