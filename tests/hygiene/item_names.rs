//! A language may use any names for its sorts, variants, fields and parameters.

#[allow(clippy::enum_variant_names, reason = "it would say the same of these enums if they were written by hand")]
mod prelude_names {
    conctype::conctype! {
        #![spans]
        pub token Str = "'[a-z]*'";
        pub token Text = "%[a-z]+";
        pub sort Option { None = "none"; Some = "some " Node; }
        pub sort Node { Box = "box " Box; Node = "node " Option?; Item = Item; }
        pub sort String { String = Str; Ident = Ident; Text = Text; }
        #[quote(boxed)]
        pub sort Box { Vec = "[" {Node ", "}* "]"; Err = "err " Err; }
        pub sort Err { Err = "!"; Ok = "ok"; }
        pub sort Item { Item = String; Type = "type " Type; }
        #[quote(ty)]
        pub sort Type { Output = "output"; Target = "target"; Error = "error"; }
        pub sort Result<Clone, H> { Ok = "ok " Clone; Err = "err " H; }
        pub type Seq = Result<Option, Err>;
        pub sort Language { Span = "span " r#type:Type " " clone:Int " " fmt:Bool?; }
    }

    #[conctype::concrete]
    fn depth(n: &Node) -> usize {
        match n {
            node!(box [#..inner]) => 1 + inner.iter().map(depth).max().unwrap_or(0),
            node!(node some #inner) => 1 + depth(inner),
            node!(box err #_) | node!(node) | node!(node none) | node!(#(_: Item)) => 1,
        }
    }

    #[test]
    #[conctype::concrete]
    fn they_are_quoted_matched_parsed_and_printed() {
        let name = "x";
        let tree = node!(box [node some box err !, #(name: Ident), %a, type output, node]);
        assert_eq!(depth(&tree), 3);
        assert_eq!(tree.to_string().parse::<Node>().unwrap(), tree);
        assert_eq!("ok some x".parse::<Seq>().unwrap(), seq!(ok some x));
        assert!(matches!(language!(span target 1), language!(span target #(1) #?_)));
        assert_eq!(format!("{:?}", err!(!)), "Err(0..0)");
    }
}

mod token_names {
    conctype::conctype! {
        pub sort Bool { Yes = "yes"; No = "no"; }
        pub sort Int { Zero = "z"; Next = "s " Int; }
        pub sort Ident { Pair = Bool " " Int; }
    }

    #[test]
    fn a_sort_hides_the_built_in_token_of_its_name() {
        assert_eq!("yes s z".parse(), Ok(ident!(yes #(int!(s z)))));
        assert!("true 1".parse::<Ident>().is_err());
    }
}

mod macro_names {
    conctype::conctype! {
        pub sort Line { Rule = "---"; }
        #[quote(words)]
        pub sort Format { Words = Ident+; }
    }

    #[test]
    fn a_macro_named_like_one_of_std_is_reached_by_path_or_renamed() {
        assert_eq!(self::line!(---), Line::Rule);
        assert_eq!(format!("{}", words!(a b)), "a b");
    }
}

mod twins {
    pub mod sums {
        conctype::conctype! {
            #![module(crate::item_names::twins::sums)]
            pub sort Expr { Num = Int; left { Op = Expr " + " Expr; } }
        }
    }

    pub mod powers {
        conctype::conctype! {
            #![module(crate::item_names::twins::powers)]
            pub sort Expr { Num = Int; right { Op = Expr " + " Expr; } }
        }
    }

    #[test]
    #[conctype::concrete]
    fn two_languages_may_have_the_same_sort_names() {
        match (sums::expr!(1 + 2 + 3), powers::expr!(1 + 2 + 3)) {
            (sums::expr!(#_ + #last), powers::expr!(#_ + #rest)) => {
                assert_eq!([last.to_string(), rest.to_string()], ["3", "2 + 3"]);
            }
            (sums::expr!(#(_: Int)), _) | (_, powers::expr!(#(_: Int))) => panic!("both are sums"),
        }
    }
}

mod local_names {
    conctype::conctype! {
        pub sort Expr { Num = Int; List = "[" {Expr ", "}* "]"; }
    }

    #[test]
    #[conctype::concrete]
    fn the_names_in_an_expansion_hide_none_of_the_users() {
        let (__h0, __h1, __t0, __value, __p, __f) = (0, 1, 2, 3, 4, 5);
        let tree = expr!([#__h1, #__h0, #__t0, #(__value), #__p, #__f]);
        assert_eq!(tree.to_string(), "[1, 0, 2, 3, 4, 5]");
        let expr!([#__h0, #..rest]) = tree.clone() else { panic!("it has elements") };
        assert_eq!((__h0, rest.len(), __value), (&expr!(1), 5, 3));
    }
}
