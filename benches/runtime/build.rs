fn main() {
    lalrpop::process_src().expect("the grammar of the lalrpop peer compiles");
}
