//! Names in expressions, and the uses of them that could be misread.

use cylindra_poly::Var;
use hashbrown::HashMap;

use super::{Parser, Symbol, Token};
use crate::Syntax;
use crate::error::{Fault, Parsed, cite};

const FUNCTIONS: &[&str] = &[
    "abs", "acos", "arccos", "arcsin", "arctan", "asin", "atan", "ceil", "cos", "cosh", "cot",
    "csc", "exp", "floor", "ln", "log", "max", "min", "sec", "sgn", "sign", "sin", "sinh", "sqrt",
    "tan", "tanh",
];

/// Words that, taken for variables, would silently become factors of a product.
const FOREIGN_WORDS: &[&str] = &[
    "all",
    "div",
    "else",
    "exist",
    "for",
    "if",
    "iff",
    "implies",
    "in",
    "inf",
    "infinity",
    "mod",
    "nan",
    "pi",
    "then",
    "var",
    "variables",
    "vars",
    "where",
    "xor",
    "π",
];

/// What can be judged only once all variables are known.
#[derive(Default)]
pub(super) struct Doubts<'a> {
    /// Undeclared names that so far stand only before a bracket, as functions do.
    only_applied: HashMap<Var, Token<'a>>,
    /// The first number written with `e`, and the first with `E`.
    scientific: [Option<Token<'a>>; 2],
}

impl<'a> Parser<'a> {
    /// Consumes `name`, which is the next token.
    pub(super) fn variable(&mut self, name: &str) -> Parsed<Var> {
        let token = self.advance();
        let is_applied = self.token.symbol == Symbol::Open(')') && !self.token.starts_line;
        if let Some(v) = self.scope.find(name) {
            if !is_applied {
                self.doubts.only_applied.remove(&v);
            }
            return Ok(v);
        }
        let is_in = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(token.text));
        if is_in(FUNCTIONS) {
            let cause = format!("{} is a function, and only polynomials are allowed", cite(name));
            return Err(Fault::new(token.at, cause));
        }
        if self.scope.is_declared || is_in(FOREIGN_WORDS) {
            return Err(self.undeclared(name, token.at));
        }
        let v = self.scope.declare(name, token.at)?;
        if is_applied {
            self.doubts.only_applied.insert(v, token);
        }
        Ok(v)
    }

    fn undeclared(&self, name: &str, at: usize) -> Fault {
        let fault = Fault::new(at, format!("{} is not a declared variable", cite(name)));
        let mut visible = self.scope.names().iter().filter(|n| self.scope.find(n).is_some());
        if let Some(product) = self.scope.as_product(name) {
            fault.hint(format!("for a product, write `{product}`"))
        } else if let Some(similar) = visible.find(|other| other.eq_ignore_ascii_case(name)) {
            fault.hint(format!("letter case matters in names, and there is {}", cite(similar)))
        } else if self.syntax == Syntax::Cad {
            fault.hint("if it is a variable, name it in a `vars` line at the top")
        } else {
            fault
        }
    }

    pub(super) fn notice_number(&mut self, number: Token<'a>) {
        for (letter, first) in ['e', 'E'].into_iter().zip(&mut self.doubts.scientific) {
            if number.text.contains(letter) {
                first.get_or_insert(number);
            }
        }
    }

    /// Refuses what is ambiguous now that all variables are known, and notes what is just odd.
    pub(crate) fn settle_doubts(&self) -> Parsed<Vec<String>> {
        if let Some(name) = self.doubts.only_applied.values().min_by_key(|token| token.at) {
            let cause = format!("{} looks like a function, not a polynomial", cite(name.text));
            let hint = "for a product, write `*` or name the variable in a `vars` line";
            return Err(Fault::new(name.at, cause).hint(hint));
        }
        for number in self.doubts.scientific.iter().flatten() {
            let tail = number.text.trim_start_matches(|c: char| !c.is_alphabetic());
            let name = tail.split(['+', '-']).next().unwrap_or(tail);
            if self.scope.names().iter().any(|other| other == name) {
                let cause =
                    format!("{} is ambiguous, as {} is a variable", cite(number.text), cite(name));
                return Err(Fault::new(number.at, cause).hint("write `*`, or a power of 10"));
            }
        }
        let undeclared = self.scope.names().iter().filter(|_| !self.scope.is_declared);
        let notes = undeclared.filter_map(|name| {
            let product = self.scope.as_product(name)?;
            Some(format!(
                "{} is read as one variable; for a product, write `{product}`",
                cite(name)
            ))
        });
        Ok(notes.collect())
    }
}
