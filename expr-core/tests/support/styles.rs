//! Random grammars with the options that change how text is read, and with marks for layout.

use super::grammars::{self, first_accepted};
use super::language::{Dynamic, FIRST_SORT};
use super::rng::Rng;
use super::sentences::{Generator, Word};

/// A grammar of any kind, which may be ambiguous.
pub fn any(rng: &mut Rng) -> &'static Dynamic {
    rng.pick(&[
        grammars::any_distfix,
        grammars::many_sorted,
        grammars::free_form,
        grammars::limited,
        grammars::decorated,
    ])(rng)
}

/// Some of the terminals `a`, `b` and `c` are soft keywords.
pub fn soft(rng: &mut Rng) -> &'static Dynamic {
    first_accepted(|| {
        let source = rng.pick(&[grammars::free_form, grammars::decorated])(rng).source.replace("Int", "Ident");
        format!("#![soft_keywords({})] {source}", rng.pick(&[r#""a""#, r#""b""#, r#""a", "b""#, r#""b", "c""#]))
    })
}

/// A distfix grammar whose operators are made of `<` and `>`, so that many start with another.
pub fn contextual(rng: &mut Rng) -> &'static Dynamic {
    let mut source = grammars::any_distfix(rng).source.clone();
    let mut spellings = vec![String::new()];
    for index in 0..40 {
        spellings.extend(["<", ">"].map(|last| format!("{}{last}", spellings[index])));
    }
    for word in 0..60 {
        if source.contains(&format!("\"o{word}\"")) {
            source = source.replace(&format!("\"o{word}\""), &format!("{:?}", spellings.remove(1 + rng.below(3))));
        }
    }
    // Each of these is two operators in a row, and can continue a text only where an operand can.
    let longer = String::from_iter(
        spellings[1..].iter().take(14).enumerate().map(|(index, word)| format!("L{index} = \"{word}\" \"@\"; ")),
    );
    Dynamic::new(&format!(
        "#![contextual] {}",
        source.replacen("Num =", &format!("{} Num =", if rng.one_in(3) { "" } else { &longer }), 1)
    ))
}

/// Statements on lines of their own, around the phrases of `base`.
pub fn lines(rng: &mut Rng, base: fn(&mut Rng) -> &'static Dynamic) -> &'static Dynamic {
    let base = base(rng);
    let (options, sorts) = base.source.split_at(base.source.find("sort").unwrap());
    let statements = match rng.below(3) {
        0 => {
            r#"#![lines(strict)] sort P { P = S+; } sort S { Do = "do " X EOL; If = "if " X ":" EOL INDENT S+ DEDENT; }"#
        }
        1 => r#"#![lines] sort P { P = S+; } sort S { Do = "do " X EOL; If = "if " X ":" EOL INDENT S+ DEDENT; }"#,
        _ => {
            r#"#![lines] sort P { P = {S (EOL | ";") trailing}+; } sort S { Do = "do " X; If = "if " X " {" [@hard P] @hard "}"; }"#
        }
    };
    Dynamic::new(&format!(
        "{options} {} {sorts}",
        statements.replace(" X", &format!(" {}", base.grammar.sorts[FIRST_SORT].name))
    ))
}

/// A grammar with any of the options, with spans, comments of three kinds, and random marks for layout.
pub fn styled(rng: &mut Rng) -> &'static Dynamic {
    let base = match rng.below(8) {
        0 => soft(rng),
        1 => contextual(rng),
        2 | 3 => lines(rng, grammars::any_distfix),
        4 => lines(rng, any),
        _ => any(rng),
    };
    let (options, sorts) = base.source.split_at(base.source.find("sort").unwrap());
    let mut source = format!(
        r#"#![spans] #![line_comment("%")] #![block_comment("/*", "*/")] #![block_comment("$" tag("=*") "[", "]" tag "$")] {options}"#
    );
    let mut is_nested = false;
    for word in sorts.split(' ') {
        let is_symbol = ["A", "B", "C", "E", "Int"].contains(&word) && !source.ends_with("sort ");
        is_nested |= word.starts_with(['{', '(']) && word.len() > 1 || word.ends_with("::{");
        source += &match rng.below(8) {
            0 | 1 if is_symbol && !is_nested => {
                format!("[{} {word}]", rng.pick(&["@soft", "\"\\n\"", "\"\\n\"", "@hard"]))
            }
            2 if is_symbol && !is_nested => format!("{word} {}", rng.pick(&["@soft", "\"\\n\"", "\" \""])),
            3 if is_symbol && !is_nested => format!("\" \" {word}"),
            0..5 if word.starts_with("trailing") => word.replace("trailing", "\"\\n\" trailing(broken)"),
            _ => word.to_owned(),
        };
        is_nested &= !word.ends_with(';');
        source.push(' ');
    }
    Dynamic::new(&source)
}

/// Up to `count` sentences of up to `longest` words that have one tree, each with its text.
pub fn sentences(language: &'static Dynamic, rng: &mut Rng, count: usize, longest: usize) -> Vec<(Vec<Word>, String)> {
    let mut generator = Generator { grammar: &language.grammar, rng, holes: false };
    let sentences = (0..3 * count).filter_map(|_| generator.sentence(longest));
    let texts = sentences.map(|sentence| {
        let text = super::sentences::spell_lines(&language.grammar, &sentence, "  ", &mut |position| {
            " ".repeat(position.min(1))
        });
        (sentence, text)
    });
    texts.filter(|(_, text)| language.parse(text).is_ok()).take(count).collect()
}

/// The text of `sentence`, with a comment or a blank line in one of each `odds` gaps that can have one, and those comments.
pub fn commented(language: &'static Dynamic, sentence: &[Word], rng: &mut Rng, odds: usize) -> (String, Vec<String>) {
    let mut gaps = Vec::from_iter((0..=sentence.len()).map(|position| " ".repeat(position.min(1))));
    let text = |gaps: &[String]| {
        super::sentences::spell_lines(&language.grammar, sentence, "  ", &mut |position| gaps[position].clone())
    };
    let (tree, mut comments) = (language.parse(&text(&gaps)), Vec::new());
    for position in 0..gaps.len() {
        for _ in 0..if rng.one_in(odds) { rng.pick(&[1, 1, 1, 2, 3]) } else { 0 } {
            let (number, old) = (comments.len(), gaps[position].clone());
            let comment =
                rng.pick(&[format!("%c{number}."), format!("/*c{number}.*/"), format!("$=[c{number}.\n]$ ]=$")]);
            let after = if comment.starts_with('%') {
                rng.pick(&["\n", "\n", "\n\n  "])
            } else {
                rng.pick(&["", " ", " ", "\n", "\n\n\n"])
            };
            gaps[position] += &[rng.pick(&["", " ", "  ", "\n", "\n\n   "]), &comment, after].concat();
            if language.parse(&text(&gaps)) == tree && text(&gaps).contains(&comment) {
                comments.push(comment)
            } else {
                gaps[position] = old
            }
        }
    }
    (text(&gaps), comments)
}
