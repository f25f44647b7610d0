mod options {
    conctype::conctype! {
        #![lines(loose)]
        #![lines]
        #![contextual(true)]
        #![soft_keywords]
        #![line_continuation("\\", "_")]
        #![nested_comment("{" tag("-*"), tag "}")]
        #![block_comment("{" tag("-*"))]
        #[lines]
        sort Stmt { Many = EOL*; List = {EOL ","}*; }
    }
}

mod tags {
    conctype::conctype! {
        token Unspelt = "[" tag "[" .. "]";
        token Twice = "[" tag("=*") tag("-*") .. "]";
        token Respelt = "[" tag("=*") .. tag("=*") "]";
        token Untagged = "[" .. tag "]";
        token Open = "[" tag("=*") "[";
        token Endless = "[" ..;
        sort Value { Num = Int; }
    }
}

mod spellings {
    conctype::conctype! {
        #![line_continuation("\\")]
        token Empty = tag("=*") .. "]";
        token Never = "[" tag("[a&&b]") .. "]";
        token Bounded = "<<" tag(r"\w+\b") .. tag;
        token Str = "'" .. "'";
        token Inner = r"a\b-";
        sort Stmt { Eval = Int EOL; }
    }
}

mod separator {
    conctype::conctype! {
        sort Stmts { Stmts = {Int EOL}*; }
    }
}

mod continuation {
    conctype::conctype! {
        #![lines]
        #![line_continuation("\\\n")]
        sort Stmt { Eval = Int (EOL | EOL); }
    }
}

mod soft_keywords {
    conctype::conctype! {
        #![soft_keywords("mtach", "+", "match")]
        sort Stmt { Match = "match" Ident "+"; }
    }
}

mod no_names {
    conctype::conctype! {
        #![soft_keywords("match")]
        sort Stmt { Match = "match" Int; }
    }
}

mod layout {
    conctype::conctype! {
        sort Stmt {
            Misspelt = Int @sotf Int;
            Optional = Int @soft?;
            Always = {Int "," trailing(always)}*;
            Blank = {Int @hard trailing(broken)}*;
        }
    }
}

fn main() {}
