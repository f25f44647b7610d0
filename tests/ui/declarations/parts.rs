conctype::conctype! {
    sort Stmt {
        Group = ("else" Stmt);
        TwoFields = (Ident "=" Int)?;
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
