//! Sorts with type parameters.

use conctype::{Ident, Node, conctype};

conctype! {
    token Tag = r"@[a-z]+";
    opaque Byte = u8;
    sort Bit { Zero = "O"; One = "I"; }
    sort Tree<T> { Leaf = "o"; Fork = "{" Tree<T> " " T " " Tree<T> "}"; }
    sort List<T> { List = "[" {T ", "}* "]"; }
    sort Rose<T> { Rose = T List<Rose<T>>; }
    sort Pair<A, B> { Pair = "<" A ", " B ">"; }
    sort Maybe<T> { Maybe = "maybe" (" " T)?; }
    sort Sum<T> { Atom = T; _ = "(" Sum<T> ")"; left { Add = Sum<T> " + " Sum<T>; } }
    sort Table { Table = "table " List<Pair<Ident, Tree<Bit>>>; Bytes = "bytes " List<Byte>; }
    type BitTree = Tree<Bit>;
    type Numbers = List<Int>;
    type Total = Sum<Int>;
    #[quote(tags)]
    type TagRose = Rose<Tag>;
    type Forest = List<BitTree>;
}

#[test]
fn a_type_item_has_a_macro_and_a_parser() {
    let fork = Tree::Fork(Tree::Leaf.into(), Bit::One.into(), Tree::Leaf.into());
    assert_eq!((bit_tree!({o I o}), "{o I o}".parse::<BitTree>()), (fork.clone(), Ok(fork.clone())));
    assert_eq!(bit_tree!(o).to_string(), "o");
    assert_eq!(numbers!([1, #(2u8), #..(3..5)]), List::List(vec![1, 2, 3, 4].into()));
    assert_eq!(tags!(@a [@b [], @c []]), "@a[@b[],@c[]]".parse().unwrap());
    assert_eq!(forest!([o, #fork]), "[o, {o I o}]".parse::<Forest>().unwrap());
    assert_eq!(total!(1 + #(2) + #(total!(3 + 4))).to_string(), "1 + 2 + (3 + 4)");
}

#[test]
fn text_decides_the_type_argument() {
    assert_eq!(tree!({o I o}), bit_tree!({o I o}));
    assert_eq!(list!([1, 2]), numbers!([1, 2]));
    assert_eq!(sum!(1 + 2), total!(1 + 2));
    assert_eq!(list!([1, 2 + 3]), List::List(vec![total!(1), total!(2 + 3)].into()));
    assert_eq!(rose!(@a [@b []]), tags!(@a [@b []]));
    assert_eq!(pair!(<x, I>), Pair::Pair(Node::new(Ident::from("x")), Node::new(Bit::One)));
    assert_eq!(list!([{o I o}, o]), forest!([{o I o}, o]));
    assert_eq!(list!([#(bit!(O)), I]).to_string(), "[O, I]");
    assert_eq!(list!([#(1u8: Int)]), numbers!([1]));
}

#[test]
fn rust_decides_the_type_argument() {
    let (empty, nothing): (Tree<char>, Maybe<char>) = (tree!(o), maybe!(maybe));
    let (letter, letters, absent) = ('a', vec!['b', 'c'], None::<char>);
    assert_eq!(tree!({#empty #letter {o #(&letter) #empty}}).to_string(), "{o a {o a o}}");
    assert_eq!(list!([#letter, #..letters, #..("d".chars())]).to_string(), "[a, b, c, d]");
    assert_eq!((maybe!(maybe #?absent), maybe!(maybe #?(Some('a')))), (nothing, maybe!(maybe #letter)));
    assert_eq!(pair!(<#letter, I>).to_string(), "<a, I>");
    assert_eq!(rose!(#letter [#(rose!(#('b') []))]).to_string(), "a[b[]]");
    let bytes: List<u8> = list!([#(1), #(2)]);
    assert_eq!(table!(bytes #bytes), table!(bytes [#(1), #(2)]));
}

#[test]
fn a_reference_or_node_stands_for_its_value() {
    let (word, node, text) = (String::from("a"), Node::new(String::from("b")), "c");
    let (reference, twice) = (&word, &&word);
    let words: List<String> = list!([#word, #reference, #twice, #node, #(&node), #..([&word, &word].iter())]);
    assert_eq!(words.to_string(), "[a, a, a, b, b, a, a]");
    let slices: List<&str> = list!([#text, #("d"), #..(["e"].iter())]);
    assert_eq!(slices.to_string(), "[c, d, e]");
}

#[test]
fn a_type_argument_needs_no_traits() {
    struct Bare(u8);
    let tree = tree!({o #(Bare(1)) o});
    let doubled = tree!({#tree #(Bare(2)) #tree}).clone();
    let Tree::Fork(left, middle, _) = doubled else { panic!() };
    assert!(matches!(&*left, Tree::Fork(_, inner, _) if inner.0 + middle.0 == 3));
    struct Unit;
    assert!(matches!(maybe!(maybe #(Unit)), Maybe::Maybe(Some(_))));
    let local = Bare(0);
    let List::List(all) = list!([#(local), #..((1..3).map(Bare))]);
    assert_eq!(all.iter().map(|bare| bare.0).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_type_argument_lends_its_traits() {
    let (half, nan) = (list!([#(0.5f64)]), list!([#(f64::NAN)]));
    assert_eq!(format!("{half} {half:?}"), "[0.5] List([0.5])");
    assert!(half == half.clone() && nan != list!([#(f64::NAN)]));
}

#[test]
fn a_generic_function_quotes() {
    fn pair_up<A: Clone + 'static, B: 'static>(a: &A, make: impl Fn() -> B) -> List<Pair<A, B>> {
        list!([#(pair!(<#a, #(make())>))])
    }
    assert_eq!(pair_up(&1, || 'x').to_string(), "[<1, x>]");
}

#[test]
fn a_parameter_reaches_its_sort_by_a_chain() {
    let (one, sum) = ('a', sum!(#('b': T) + #('c': T)));
    assert_eq!(sum!(#(one: T) + #sum).to_string(), "a + (b + c)");
    assert_eq!(sum!(#one + #sum + #(&sum) + #(Node::new('d'))).to_string(), "a + (b + c) + (b + c) + d");
    assert_eq!(sum!(#(sum!(#("x")))), Sum::Atom(Node::new("x")));
    assert_eq!(sum!(I + #(bit!(O))).to_string(), "I + O");

    conctype! {
        sort Form<T> { Atom = T; Number = Int; List = "(" {Form<T> " "}* ")"; Quote = "'" Form<T>?; }
    }
    let (words, some) = (vec![String::from("a")], Some(String::from("b")));
    let (inner, numbers) = (form!((#..words #(form!(r"' #?some")))), [1i64, 2]);
    assert_eq!(form!((#inner #..numbers #(3u8) #..([&inner]) #(words[0]))).to_string(), "((a 'b) 1 2 3 (a 'b) a)");
}

#[test]
fn an_optional_sequence_holds_type_arguments() {
    conctype! {
        sort Call<T> { Atom = T; Call = "f" ("(" T* ")")? ("[" Call<T>* "]")? ("<" T? ">")?; }
    }
    let (letters, calls, inner) = (Some(&['a'][..]), Some(vec![call!(#('b'))]), Some(Some(Node::new('c'))));
    let call: Call<char> = call!(f #?(letters: T) [#..(calls.iter().flatten())] #?inner);
    assert_eq!(call.to_string(), "f(a)[b]<c>");
    assert_eq!(call, call!(f(#('a')) #?(calls: Call<T>) <#('c')>));
}

#[test]
fn instances_nest_in_a_plain_sort() {
    let (key, entry) = ("b", pair!(<c, {o O o}>));
    assert_eq!(
        table!(table [<a, o>, <#key, {o #(bit!(I)) o}>, #entry]).to_string(),
        "table [<a, o>, <b, {o I o}>, <c, {o O o}>]"
    );
}

#[test]
fn type_items_come_in_any_order() {
    conctype! {
        type Matrix = Row<Ints>;
        type Ints = Row<Int>;
        sort Row<T> { Row = "[" T* "]"; }
    }
    assert_eq!("[[1 2] []]".parse::<Matrix>(), Ok(matrix!([#(ints!([1 2])) []])));
}
