//! Quotes and matches a language from another crate, with no dependency on `conctype` and no imports.
#![deny(warnings)]

#[language::concrete]
fn pushes(statement: &language::ast::Stmt) -> usize {
    match statement {
        language::ast::stmt!(push #_) => 1,
        language::ast::stmt!(halt #?_) => 0,
        language::ast::stmt!({ #..body }) => body.iter().map(pushes).sum(),
    }
}

fn main() {
    let (address, code) = (language::Address::MIN, Some(7));
    let start = [language::ast::stmt!(push r1), language::ast::stmt!(push 1.5), language::ast::stmt!(push "a")];
    let program = language::ast::stmt!({ #..start; push x; halt #?code });
    assert_eq!(program.to_string(), r#"{push r1; push 1.5; push "a"; push x; halt 7}"#);
    assert_eq!(program.to_string().parse().as_ref(), Ok(&program));
    assert_eq!(language::ast::operand!(@ #address).to_string(), "@1");

    assert_eq!(language::bounds::EndSyntax::parse("..=3"), Ok(std::ops::Bound::Included(3)));

    language::quoted! {
        assert!(matches!(language::bounds::end!(.. #(2 + 1)), language::bounds::end!(..3)));
        let language::ast::operands!(<#first, r2>) = language::ast::operands!(<1, r2>) else { panic!("r2 is second") };
        assert_eq!(first, &language::ast::operand!< 1 >);
    }
    println!("{} pushes", pushes(&program));
}
