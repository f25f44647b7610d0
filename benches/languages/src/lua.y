%start block
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
block: stats | stats "return" values | stats "return" values ";";
values: | exps;
stats: | stats stat;
stat: ";" | vars "=" exps | prefix args | prefix ":" "NAME" args | "::" "NAME" "::" | "break" | "goto" "NAME"
    | "do" block "end" | "while" exp "do" block "end" | "repeat" block "until" exp
    | "if" branches "end" | "if" branches "else" block "end"
    | "for" "NAME" "=" exp "," exp "do" block "end" | "for" "NAME" "=" exp "," exp "," exp "do" block "end"
    | "for" names "in" exps "do" block "end"
    | "function" dotted body | "function" dotted ":" "NAME" body | "local" "function" "NAME" body
    | "local" locals | "local" locals "=" exps;
branches: exp "then" block | branches "elseif" exp "then" block;
names: "NAME" | names "," "NAME";
dotted: "NAME" | dotted "." "NAME";
locals: local | locals "," local;
local: "NAME" | "NAME" "<" "NAME" ">";
body: "(" ")" block "end" | "(" parameters ")" block "end";
parameters: parameter | parameters "," parameter;
parameter: "NAME" | "...";
vars: var | vars "," var;
var: "NAME" | prefix "[" exp "]" | prefix "." "NAME";
prefix: var | prefix args | prefix ":" "NAME" args | "(" exp ")";
args: "(" values ")" | table | "TEXT";
table: "{" "}" | "{" fields "}" | "{" fields separator "}";
fields: field | fields separator field;
separator: "," | ";";
field: "[" exp "]" "=" exp | "NAME" "=" exp | exp;
exps: exp | exps "," exp;
exp: "nil" | "true" | "false" | "NUMBER" | "TEXT" | "..." | table | "function" body | prefix
    | "not" exp | "#" exp | "-" exp %prec "not" | "~" exp %prec "not"
    | exp "^" exp | exp "*" exp | exp "/" exp | exp "//" exp | exp "%" exp | exp "+" exp | exp "-" exp | exp ".." exp
    | exp "<<" exp | exp ">>" exp | exp "&" exp | exp "~" exp | exp "|" exp
    | exp "<" exp | exp ">" exp | exp "<=" exp | exp ">=" exp | exp "~=" exp | exp "==" exp
    | exp "and" exp | exp "or" exp;
