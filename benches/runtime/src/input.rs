//! A seeded random text of the language.

/// About 1 MB.
pub const LEAVES: usize = 112_000;

/// Two start with a keyword.
const NAMES: [&str; 10] = ["a", "i", "k", "sum", "count", "row_2", "limit", "length", "inner", "false_start"];

/// Each with its level. A higher one binds tighter.
const OPERATORS: [(&str, u8); 6] = [(" == ", 1), (" < ", 1), (" - ", 2), (" + ", 2), (" / ", 3), (" * ", 3)];

/// A shallow expression. An `if` or `let` operand has parentheses, which the lalrpop peer needs.
pub fn text(leaves: usize) -> String {
    Random(0x2545_f491_4f6c_dd1d).phrase(leaves).0
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    fn operand(&mut self, leaves: usize, level: u8) -> String {
        match self.phrase(leaves) {
            (text, own) if own < level => format!("({text})"),
            (text, _) => text,
        }
    }

    /// A text and its level.
    fn phrase(&mut self, leaves: usize) -> (String, u8) {
        let first = (leaves / 4 + self.below(leaves / 2 + 1)).max(1);
        let (rest, name) = (leaves - first, NAMES[self.below(NAMES.len())]);
        match (self.below(100), leaves) {
            (..5, _) => (format!("-{}", self.operand(leaves, 4)), 4),
            (..48, 1) => (self.below(1000).to_string(), 4),
            (..91, 1) => (name.to_owned(), 4),
            (roll, 1) => ((roll % 2 == 0).to_string(), 4),
            (..15, 6..) => {
                let [test, yes, no] = [rest / 2, first, rest - rest / 2].map(|leaves| self.phrase(leaves).0);
                (format!("if {test} then {yes} else {no}"), 0)
            }
            (15..25, _) => (format!("let {name} = {} in\n{}", self.phrase(first).0, self.phrase(rest).0), 0),
            _ => {
                let (operator, level) = OPERATORS[self.below(OPERATORS.len())];
                (self.operand(first, level.max(2)) + operator + &self.operand(rest, level + 1), level)
            }
        }
    }
}
