pub struct Scope;

pub enum Expr {
    Num(u32),
    List(Vec<Box<Expr>>),
    Set(std::collections::BTreeSet<i64>),
    Return(Box<Expr>),
    Block(Scope),
    Call { name: String },
    Pair(i64, i64),
}

mod places {
    use super::*;

    conctype::conctype! {
        extern sort Expr {
            Num = Int;
            List = "[" all:Expr* "]" => Expr::List(all);
            Set = "{" #[indexed] Int* "}";
            Return = "return" Expr? ";";
            Block = "block" => Expr::Block(_);
        }
    }
}

mod names {
    use super::*;

    conctype::conctype! {
        extern sort Expr {
            Number = Int;
            Call = nmae:Ident "()";
            Pair = "<" a:Int ">" => Expr::Pair(a);
        }
    }
}

mod functions {
    use super::*;

    fn build(_: u32) -> Expr { Expr::Num(0) }
    fn view(_: &Expr) -> Option<i64> { None }

    conctype::conctype! {
        token Ident: Scope;
        extern sort Expr {
            #[via(build, view)] Num = Int;
            Block = Ident;
        }
    }
}

mod incomplete {
    pub enum Op { Add, Sub, Boxed(Box<bool>) }

    conctype::conctype! {
        #[complete]
        extern sort Op { Add = "+"; Yes = "y" => Op::Boxed(Box::new(true)); }
    }
}

fn main() {}
