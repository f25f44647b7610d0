//! Writes a number in a form that its token's spelling accepts.
//!
//! The usual forms are tried first. After them comes a search through the spelling's automaton for
//! the shortest text with the same value, which may have leading or trailing zeros, `_` between its
//! digits, a `+`, or letters of either case. So 9 is `09` under `[0-9]{2}`, and `0x0009` under
//! `0x[0-9A-F]{4}`.

use crate::grammar::dfa::{DEAD, Dfa, START};

/// One position of a form.
#[derive(Clone, Copy)]
enum Mark {
    /// This character, in either case.
    Needed(char),
    /// This character, or nothing.
    Optional(char),
    /// Any number of zeros and `_`.
    Zeros,
    /// Any number of `_`.
    Underscores,
}

/// All the ways to write one value with one choice of digits.
#[derive(Clone)]
struct Form(Vec<Mark>);

impl Form {
    fn signed(is_negative: bool) -> Self {
        Self(Vec::new()).sign(is_negative)
    }

    fn then(mut self, mark: Mark) -> Self {
        self.0.push(mark);
        self
    }

    fn sign(self, is_negative: bool) -> Self {
        self.then(if is_negative { Mark::Needed('-') } else { Mark::Optional('+') })
    }

    fn word(self, word: &str) -> Self {
        word.chars().map(Mark::Needed).fold(self, Self::then)
    }

    fn digits(self, digits: &str) -> Self {
        digits.chars().fold(self, |form, digit| form.then(Mark::Needed(digit)).then(Mark::Underscores))
    }

    /// The shortest text of this form that `spelling` accepts.
    fn shortest(&self, spelling: &Dfa) -> Option<String> {
        let mut seen = vec![false; (self.0.len() + 1) * spelling.states()];
        let mut round = vec![(0, START, String::new())];
        while !round.is_empty() {
            let mut longer = Vec::new();
            for (first, state, text) in round {
                for position in first.. {
                    if std::mem::replace(&mut seen[position * spelling.states() + state as usize], true) {
                        break;
                    }
                    let (choices, next) = match self.0.get(position) {
                        None if spelling.accepts(state) => return Some(text),
                        None => break,
                        Some(&(Mark::Needed(c) | Mark::Optional(c))) => ([c, c.to_ascii_uppercase()], position + 1),
                        Some(Mark::Zeros) => (['0', '_'], position),
                        Some(Mark::Underscores) => (['_'; 2], position),
                    };
                    for c in choices.into_iter().filter(|&c| spelling.step(state, c) != DEAD) {
                        longer.push((next, spelling.step(state, c), format!("{text}{c}")));
                    }
                    if let Mark::Needed(_) = self.0[position] {
                        break;
                    }
                }
            }
            round = longer;
        }
        None
    }
}

/// Writes a respelt `Int`; in decimal, if the spelling has no text for it.
pub(crate) fn spell_int(value: i64, spelling: &Dfa) -> String {
    let decimal = value.to_string();
    if spelling.matches(&decimal) {
        return decimal;
    }
    let n = value.unsigned_abs();
    let bases = [("", n.to_string()), ("0x", format!("{n:x}")), ("0o", format!("{n:o}")), ("0b", format!("{n:b}"))];
    let sign = if value < 0 { "-" } else { "" };
    let mut usual = vec![format!("{value:+}"), format!("{sign}{n:#x}"), format!("{sign}{n:#X}")];
    usual.extend([format!("{sign}{n:#o}"), format!("{sign}{n:#b}")]);
    let padded = |(prefix, digits): &(&str, String)| {
        Form::signed(value < 0).word(prefix).then(Mark::Zeros).digits(digits).shortest(spelling)
    };
    // Under `[0-9]{2}|0x[0-9a-f]+`, 9 is better written `09` than `0x9`.
    padded(&bases[0])
        .or_else(|| usual.into_iter().find(|text| spelling.matches(text)))
        .or_else(|| bases[1..].iter().find_map(padded))
        .unwrap_or(decimal)
}

/// Writes a `Float`; with a point, unless its spelling forbids that.
pub(crate) fn spell_float(value: f64, spelling: Option<&Dfa>) -> String {
    let with_point = |text: String| match text.split_once('e') {
        _ if text.contains('.') || !value.is_finite() => text,
        Some((digits, exponent)) => format!("{digits}.0e{exponent}"),
        None => text + ".0",
    };
    let shortest = with_point(format!("{value:?}"));
    // Rust writes every NaN alike, but the sign is among the bits by which a `Float` is compared.
    let hides_sign = value.is_nan() && value.is_sign_negative();
    let Some(spelling) = spelling.filter(|spelling| hides_sign || !spelling.matches(&shortest)) else {
        return shortest;
    };
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    let usual = [with_point(plain.clone()), plain, with_point(scientific.clone()), scientific];
    (usual.into_iter().find(|text| !hides_sign && spelling.matches(text)))
        .or_else(|| float_forms(value).iter().find_map(|form| form.shortest(spelling)))
        .unwrap_or(shortest)
}

fn float_forms(value: f64) -> Vec<Form> {
    let sign = Form::signed(value.is_sign_negative());
    if !value.is_finite() {
        let words: &[&str] = if value.is_nan() { &["nan"] } else { &["inf", "infinity"] };
        return words.iter().map(|word| sign.clone().word(word)).collect();
    }
    // Each mantissa comes with the power of ten that makes it the value.
    let mut mantissas = Vec::new();
    let plain = value.abs().to_string();
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    mantissas.push((whole, fraction, 0));
    let scientific = format!("{:e}", value.abs()).replace('.', "");
    let (digits, exponent) = scientific.split_once('e').expect("`{:e}` writes an exponent");
    let exponent: i32 = exponent.parse().expect("that is an integer");
    for point in [1, 0, digits.len()] {
        mantissas.push((&digits[..point], &digits[point..], exponent + 1 - point as i32));
    }

    if value == 0.0 {
        mantissas.insert(1, ("", "0", 0));
    }

    let mut forms = Vec::new();
    for (whole, fraction, exponent) in mantissas {
        let start = sign.clone().then(Mark::Zeros);
        let whole = if whole == "0" && !fraction.is_empty() { "" } else { whole };
        let mut numbers = vec![start.clone().digits(whole).word(".").digits(fraction).then(Mark::Zeros)];
        if fraction.is_empty() {
            numbers.push(start.digits(whole));
        }
        for number in numbers {
            forms.extend((exponent == 0).then(|| number.clone()));
            let power = exponent.unsigned_abs().to_string();
            forms.push(number.word("e").sign(exponent < 0).then(Mark::Zeros).digits(&power));
        }
    }
    forms
}

#[cfg(test)]
mod tests {
    use super::spell_float;

    #[test]
    fn floats_have_a_point_by_default() {
        assert_eq!([1e21, 2.0, 1.5e-9].map(|value| spell_float(value, None)), ["1.0e21", "2.0", "1.5e-9"]);
    }
}
