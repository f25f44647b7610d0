conctype::conctype! {
    sort Stmt {
        Terminal = "pub"? Ident;
        Group = ("else" Stmt);
        NoField = ("a" "b")?;
        TwoFields = (Ident "=" Int)?;
        Repeated = ("," Ident)*;
        Twice = Ident?*;
        Unmarked = {Ident ","};
        Backwards = {"," Ident}*;
        TwoElements = {Ident Int}*;
        NoSeparator = {Ident trailing}*;
        Late = {Ident trailing ","}*;
        NamedTerminal = word:"if" Int;
        NamedTwice = a:(b:Int)?;
        Me = self:Int;
    }
}

fn main() {}
