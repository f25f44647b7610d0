//! With `#![module]`, a quotation macro works by every path, with nothing imported.

pub mod outer {
    pub mod ast {
        conctype::conctype! {
            #![module(crate::paths::outer::ast)]
            pub token Tag = "@[a-z]+";
            pub sort Expr { Num = Int; Do = "{" Stmt* "}"; }
            pub(crate) sort Stmt { Say = Tag " " Expr ";"; }
            pub sort List<T> { Items = "[" {T ", "}* "]"; }
            pub type Tags = List<Tag>;
        }

        pub fn here() -> [Expr; 2] {
            [expr!({ @a 1; }), self::expr!({ @a 1; })]
        }
    }

    pub mod sibling {
        pub fn by_super() -> super::ast::Expr {
            super::ast::expr!({ @a 1; })
        }
    }

    pub use ast::expr as reexported;
}

#[test]
fn every_path_gives_the_same_tree() {
    use outer::ast as renamed_module;
    use outer::ast::expr as renamed_macro;
    let [unqualified, by_self] = outer::ast::here();
    let trees = [
        unqualified,
        by_self,
        outer::sibling::by_super(),
        crate::paths::outer::ast::expr!({ @a 1; }),
        outer::ast::expr!({ @a 1; }),
        outer::reexported!({ @a 1; }),
        renamed_module::expr!({ @a 1; }),
        renamed_macro!({ #(outer::ast::stmt!(@a 1;)) }),
    ];
    assert_eq!(trees.map(|tree| tree.to_string()), ["{@a 1;}"; 8]);
}

#[test]
#[conctype::concrete]
fn patterns_mix_paths_and_are_still_checked_as_one_language() {
    let count = |e: &outer::ast::Expr| match e {
        outer::ast::expr!(#(_: Int)) => 0,
        outer::reexported!({}) => 1,
        crate::paths::outer::ast::expr!({ #(outer::ast::stmt!(#_ #_;)) #..rest }) => 2 + rest.len(),
    };
    assert_eq!(["7", "{}", "{@a 1; @b 2;}"].map(|text| count(&text.parse().unwrap())), [0, 1, 3]);
}

#[test]
fn type_arguments_need_no_import() {
    assert_eq!(outer::ast::list!([@a, @b]), outer::ast::tags!([@a, @b]));
}

#[test]
fn a_local_type_with_the_name_of_a_sort_stays_the_users() {
    struct Expr(i64);
    struct Stmt(i64);
    assert_eq!(outer::ast::expr!({ @a #(Expr(1).0 + Stmt(2).0); }).to_string(), "{@a 3;}");
}

mod by_glob {
    use super::outer::ast::*;

    #[test]
    fn a_glob_imports_the_macros() {
        assert_eq!(expr!(1), Expr::Num(1));
    }
}
