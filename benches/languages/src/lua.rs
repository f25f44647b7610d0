//! The syntax of Lua 5.4. `lua.y` has the same for lrpar.

conctype::conctype! {
    #![module(crate::lua)]
    #![deterministic]
    #![line_comment("--")]
    #![block_comment("--[" tag("=*") "[", "]" tag "]")]

    pub token Number = r"0[xX][0-9a-fA-F.]+([pP][-+]?[0-9]+)?|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?";
    pub token Quoted = r#"(?s)"([^"\\\n]|\\z\s*|\\.)*"|'([^'\\\n]|\\z\s*|\\.)*'"#;
    pub token Long = "[" tag("=*") "[" .. "]" tag "]";

    pub sort Block { Block = {Stat @hard}* (@hard Last)?; }
    pub sort Last { Return = "return" (" " {Exp ", "}+)? ";"?; }

    pub sort Stat {
        Empty    = ";";
        Assign   = {Var ", "}+ " = " {Exp ", "}+;
        Call     = Call !"(";
        Label    = "::" Ident "::";
        Break    = "break";
        Goto     = "goto " Ident;
        Do       = "do" [@hard Block] @hard "end";
        While    = "while " Exp " do" [@hard Block] @hard "end";
        Repeat   = "repeat" [@hard Block] @hard "until " Exp;
        If       = "if " Branch (@hard "elseif " Branch)* (@hard "else" [@hard Block])? @hard "end";
        Count    = "for " Ident " = " Exp ", " Exp (", " Exp)? " do" [@hard Block] @hard "end";
        For      = "for " {Ident ", "}+ " in " {Exp ", "}+ " do" [@hard Block] @hard "end";
        Function = "function " {Ident "."}+ (":" Ident)? Body;
        Define   = "local function " Ident Body;
        Local    = "local " {Local ", "}+ (" = " {Exp ", "}+)?;
    }
    pub sort Branch { Branch = Exp " then" [@hard Block]; }
    pub sort Local { Local = Ident (" <" Ident ">")?; }
    pub sort Body { Body = "(" {Parameter ", "}* ")" [@hard Block] @hard "end"; }
    pub sort Parameter { Name = Ident; Rest = "..."; }

    pub sort Var { Name = Ident; Index = Prefix "[" Exp "]"; Field = Prefix "." Ident; }
    pub sort Prefix { Var = Var; Call = Call; Enclosed = "(" Exp ")"; }
    pub sort Call { Call = Prefix (":" Ident)? Args; }
    pub sort Args { Listed = "(" [@soft {Exp ",\n"}*] @soft ")"; Table = " " Table; Text = " " Text; }
    pub sort Text { Quoted = Quoted; Long = Long; }
    pub sort Table { Table = "{" [@soft {Field ("," | ";") "\n" trailing(broken)}*] @soft "}"; }
    pub sort Field { Indexed = "[" Exp "]" " = " Exp; Named = Ident " = " Exp; Plain = Exp; }

    pub sort Exp {
        Nil = "nil"; Bool = Bool; Number = Number; Text = Text; Rest = "..."; Table = Table;
        Function = "function" Body;
        Prefix = Prefix !"(";
        right  { Binary = Exp Op::{Pow} Exp; }
        prefix { Unary = Sign Exp; }
        left   { Binary = Exp Op::{Mul, Div, FloorDiv, Mod} Exp; }
        left   { Binary = Exp Op::{Add, Sub} Exp; }
        right  { Binary = Exp Op::{Concat} Exp; }
        left   { Binary = Exp Op::{Shl, Shr} Exp; }
        left   { Binary = Exp Op::{BitAnd} Exp; }
        left   { Binary = Exp Op::{BitXor} Exp; }
        left   { Binary = Exp Op::{BitOr} Exp; }
        left   { Binary = Exp Op::{Lt, Gt, Le, Ge, Ne, Eq} Exp; }
        left   { Binary = Exp Op::{And} Exp; }
        left   { Binary = Exp Op::{Or} Exp; }
    }
    pub sort Sign { Not = "not "; Length = "#"; Minus = "-"; Invert = "~"; }
    pub sort Op {
        Pow = " ^ "; Mul = " * "; Div = " / "; FloorDiv = " // "; Mod = " % "; Add = " + "; Sub = " - "; Concat = " .. ";
        Shl = " << "; Shr = " >> "; BitAnd = " & "; BitXor = " ~ "; BitOr = " | ";
        Lt = " < "; Gt = " > "; Le = " <= "; Ge = " >= "; Ne = " ~= "; Eq = " == "; And = " and "; Or = " or ";
    }
}
