//! Names that Rust, or the generated code, has a use for too.

use conctype::conctype;

#[test]
fn raw_identifiers_are_names() {
    conctype! {
        #[allow(non_camel_case_types)]
        #[quote(r#fn)]
        sort r#type { r#if = "if " r#in:Int " else " r#else:r#type; r#loop = "loop"; }
    }
    let r#match = 1;
    let tree = r#fn!(if #r#match else loop);
    assert_eq!(tree, r#type::r#if { r#in: 1, r#else: r#type::r#loop.into() });
    assert_eq!(format!("{tree:?}"), "if { in: 1, else: loop }");
    assert_eq!(r#fn!(r"if #r#match else #(r#type::r#loop: r#type)"), tree);
}

#[test]
fn a_keyword_labels_a_field() {
    conctype! {
        sort Choice { If = "if " cond:Int " then " then:Int " else " else:Int " as " type:Ident; }
    }
    assert_eq!(choice!(if 1 then 2 else 3 as t), Choice::If { cond: 1, then: 2, r#else: 3, r#type: "t".into() });
}

#[test]
fn sorts_and_variants_take_the_names_of_the_prelude() {
    conctype! {
        token String = r"@[a-z]+";
        sort Option { None = "none"; Some = "some " Result?; }
        sort Result { Ok = "ok " Clone*; Err = "err " String; Item = "item"; Target = "target"; }
        sort Clone { Default = "default " Node; }
        sort Node { Seq = Int; Span = Ident; }
    }
    let (rest, absent) = ([clone!(default x)], None::<Result>);
    assert_eq!(option!(some ok default 1 #..rest), "some ok default 1 default x".parse().unwrap());
    assert_eq!(option!(some #?absent), "some".parse().unwrap());
    assert_eq!(result!(err @a).to_string(), "err @a");
}

#[test]
fn a_sort_takes_the_name_of_a_built_in_token() {
    conctype! {
        sort Bool { Yes = "yes"; No = "no"; }
        sort Int { Zero = "0"; If = Bool "?" Int; }
    }
    assert_eq!(int!(yes ? 0), Int::If(Bool::Yes.into(), Int::Zero.into()));
}

mod standard_macros {
    conctype::conctype! {
        pub sort File { File = Line*; }
        pub sort Line { Line = Path ":" Test ";"; }
        pub sort Path { Path = {Ident "/"}+; }
        pub sort Test { Test = Doc; }
        pub sort Doc { Doc = Int; }
    }

    #[test]
    fn a_quotation_macro_takes_the_name_of_a_standard_one() {
        let (path, test) = (path!(a / b), test!(#(doc!(1))));
        let line = self::line!(#path: #test;);
        assert_eq!(self::file!(#line #line).to_string(), "a/b:1;a/b:1;");
    }
}

#[test]
fn a_splice_sees_only_the_names_of_the_user() {
    use crate::languages::expr;
    #[allow(non_snake_case)]
    let (Expr, Literal, value, f) = (1, 2, 3, 4);
    assert_eq!(expr!(#Expr + #Literal + #value + #f), expr!(1 + 2 + 3 + 4));
}

#[test]
fn unused_items_are_no_cause_for_a_warning() {
    conctype! {
        #![spans]
        token Unused = r"@+";
        opaque Never = u8;
        sort Used { Used = "used"; }
        sort Spare<T> { Spare = value:T; }
        type Named = Spare<Int>;
    }
    assert_eq!(used!(used).to_string(), "used");
}
