conctype::conctype! {
    #[var]
    sort Expr {
        #[var(0)] Var = Ident;
        #[uses] Set = "set" Ident;
        #[bind(0)] Fn = "fn" Ident Expr;
        #[bind(in 1)] Mu = "mu" Ident Expr;
        #[bind(0 in 1 as Expr)] Nu = "nu" Ident Expr;
        #[export("x")] Def = "def" Ident;
        #[export(0 as)] Val = "val" Ident;
        Let = "let" #[bind(0 in 1)] Ident Expr;
        #[export(0)] _ = "(" Expr ")";
    }
}

conctype::conctype! {
    sort Lonely { #[bind(0 in 1)] Fn = "fn" Ident Lonely; Nil = "nil"; }
}

conctype::conctype! {
    sort Fields {
        #[var] Var = Ident;
        #[var] Typed = Ident ":" Int;
        #[bind(x in bdy)] Fn = "fn" x:Ident body:Fields;
        #[bind(other in body)] Mu = "mu" x:Ident body:Fields;
        #[bind(x in 1)] Nu = "nu" Ident Fields;
        #[bind(0 in 2)] Pi = "pi" Ident Fields;
        #[bind(0 in 1, 1)] Xi = "xi" Ident Fields;
        #[bind(0 as Type in 1)] All = "all" Ident Fields;
        #[uses(0)] Nil = "nil";
    }
}

conctype::conctype! {
    sort Names {
        #[var] Var = Ident;
        #[var] Many = "many" Pat;
        #[var] Kinded = "kinded" KindName;
        #[bind(0 in 1)] Num = "num" Int Names;
        #[bind(0 in 1)] Fn = "fn" Names Names;
        #[sequential(0)] One = "one" Pat;
        #[bind(0 in 1)] #[export(0 as Kind)] Both = "both" Ident Arm;
    }
    sort Kind { #[var] Var = "'" Ident; }
    sort KindName { #[export(0 as Kind)] Name = Ident; }
    sort Pat { #[export(0)] List = "[" Ident* "]"; }
    sort Arm { #[bind(0 in 1)] Arm = Pat Kind; }
}

conctype::conctype! {
    token Label = "@[a-z]+";
    sort Clash {
        #[var] Var = Ident;
        #[uses(0)] #[bind(0 in 1)] Set = "set" Ident Clash;
        #[export(0, 0)] Def = "def" Ident;
        #[bind(0 in 1)] Loop = Label Clash;
        #[uses(0 as Mode)] Import = "import" Both;
    }
    sort Mode { #[var] Var = Ident; }
    sort Both { #[export(0 as Clash, 1 as Mode)] Both = Ident Ident; }
}

enum Own {
    Var(String),
}

conctype::conctype! {
    extern sort Own { #[var] Var = Ident; }
}

fn main() {}
