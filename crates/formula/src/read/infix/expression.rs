//! Operator-precedence parsing, with the stack on the heap.

use super::lexer::SUPERSCRIPTS;
use super::operand::Operand;
use super::operator::{Infix, Precedence, Prefix};
use super::{Parser, Symbol, Token};
use crate::error::{Fault, Parsed, cite};
use crate::read::fraction::{Fraction, decimal};
use crate::{Syntax, limits};

/// What a line end means after a complete operand, outside brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineEnds {
    Ignore,
    Separate,
    /// It separates unless an operator follows.
    SeparateOperands,
}

/// An operator that waits for its last operand.
pub(super) enum Pending {
    Prefix(Prefix),
    Infix(Operand, Infix),
}

#[derive(Default)]
pub(super) struct Stack {
    /// Each with its place in the input.
    pub(super) pending: Vec<(Pending, usize)>,
    open_brackets: usize,
}

impl Stack {
    pub(super) fn push(&mut self, operator: Pending, at: usize) -> Parsed<()> {
        if self.pending.len() == limits::NESTING {
            return Err(Fault::limit(at, "the nesting", limits::NESTING));
        }
        self.open_brackets += usize::from(matches!(operator, Pending::Prefix(Prefix::Bracket(_))));
        self.pending.push((operator, at));
        Ok(())
    }
}

impl Pending {
    fn precedence(&self) -> Precedence {
        match self {
            Pending::Prefix(prefix) => prefix.precedence(),
            Pending::Infix(_, infix) => infix.precedence(),
        }
    }
}

impl Parser<'_> {
    /// Reads up to the first token that cannot continue the expression.
    pub(super) fn expression(&mut self, line_ends: LineEnds) -> Parsed<Operand> {
        let mut stack = Stack::default();
        let mut operand = self.operand(&mut stack)?;
        loop {
            let token = self.token;
            let line_ends = if stack.open_brackets == 0 { line_ends } else { LineEnds::Ignore };
            match token.symbol {
                _ if token.starts_line && line_ends == LineEnds::Separate => break,
                Symbol::Close(_) if stack.open_brackets > 0 => {
                    operand = self.close_bracket(&mut stack, operand)?;
                }
                Symbol::Superscript => operand = self.superscript(operand)?,
                _ => {
                    let Some(infix) = self.infix(&stack, line_ends)? else { break };
                    let left = self.reduce(&mut stack, operand, |p| infix.yields_to(p))?;
                    stack.push(Pending::Infix(left, infix), token.at)?;
                    operand = self.operand(&mut stack)?;
                }
            }
        }
        if stack.open_brackets > 0 || self.token.symbol == Symbol::Unknown {
            return Err(self.unfinished(&stack));
        }
        self.reduce(&mut stack, operand, |_| true)
    }

    fn unfinished(&self, stack: &Stack) -> Fault {
        let innermost = stack.pending.iter().rev().find_map(|(operator, at)| match operator {
            Pending::Prefix(Prefix::Bracket(closer)) => Some((closer, *at)),
            _ => None,
        });
        match (innermost, self.token.symbol) {
            (Some((_, at)), Symbol::End) => Fault::new(at, "this bracket is never closed"),
            (Some((closer, _)), _) => self.unexpected(&format!("an operator or `{closer}`")),
            (None, _) => self.unexpected("an operator"),
        }
    }

    /// Applies waiting operators for as long as `applies` accepts their precedence.
    fn reduce(
        &mut self,
        stack: &mut Stack,
        mut operand: Operand,
        applies: impl Fn(Precedence) -> bool,
    ) -> Parsed<Operand> {
        while let Some((operator, at)) = stack.pending.pop_if(|top| applies(top.0.precedence())) {
            self.budget.at = at;
            operand = match operator {
                Pending::Prefix(prefix) => {
                    Operand { at, value: self.apply_prefix(prefix, operand)? }
                }
                Pending::Infix(left, infix) => {
                    Operand { at: left.at, value: infix.apply(left, operand, &mut self.budget)? }
                }
            };
        }
        Ok(operand)
    }

    fn close_bracket(&mut self, stack: &mut Stack, operand: Operand) -> Parsed<Operand> {
        let inner = self.reduce(stack, operand, |p| p > Precedence::Bracket)?;
        match stack.pending.last() {
            Some(&(Pending::Prefix(bracket @ Prefix::Bracket(closer)), at))
                if self.eat(Symbol::Close(closer)) =>
            {
                stack.pending.pop();
                stack.open_brackets -= 1;
                let closed = Operand { at, value: self.apply_prefix(bracket, inner)? };
                self.reduce(stack, closed, |p| p == Precedence::Call)
            }
            _ => Err(self.unfinished(stack)),
        }
    }

    fn superscript(&mut self, base: Operand) -> Parsed<Operand> {
        let Token { text, at, .. } = self.advance();
        self.budget.at = at;
        let plain = |c| SUPERSCRIPTS.chars().zip("0123456789-".chars()).find(|pair| pair.0 == c);
        let digits: String = text.chars().filter_map(|c| Some(plain(c)?.1)).collect();
        let exponent = match digits.strip_prefix('-') {
            Some(magnitude) => -decimal(magnitude, &mut self.budget)?,
            None => decimal(&digits, &mut self.budget)?,
        };
        let exponent = Operand { at, value: Fraction::from(exponent).into() };
        Ok(Operand { at: base.at, value: Infix::Power.apply(base, exponent, &mut self.budget)? })
    }

    /// Consumes the next binary operator, which for a product may be invisible.
    fn infix(&mut self, stack: &Stack, line_ends: LineEnds) -> Parsed<Option<Infix>> {
        let infix = match self.token.symbol {
            Symbol::Plus => Infix::Plus,
            Symbol::Minus => Infix::Minus,
            Symbol::Times => Infix::Times,
            Symbol::Divide => Infix::Divide,
            Symbol::Power => Infix::Power,
            Symbol::Compare(relation) => Infix::Compare(relation),
            Symbol::And => Infix::And,
            Symbol::Or => Infix::Or,
            Symbol::Implies => Infix::Implies,
            Symbol::ImpliedBy => Infix::ImpliedBy,
            Symbol::Iff => Infix::Iff,
            Symbol::Number | Symbol::Name | Symbol::QuotedName | Symbol::Open(_) => {
                if self.token.starts_line && line_ends != LineEnds::Ignore {
                    return Ok(None);
                }
                self.doubts.has_juxtaposition = true;
                return self.check_juxtaposition(stack).map(|()| Some(Infix::Times));
            }
            Symbol::Comma => return self.check_comma().map(|()| None),
            _ => return Ok(None),
        };
        self.advance();
        Ok(Some(infix))
    }

    fn check_juxtaposition(&self, stack: &Stack) -> Parsed<()> {
        let (previous, token) = (self.previous, self.token);
        let touches = previous.end() == token.at;
        let tighter = |entry: &&(Pending, usize)| entry.0.precedence() > Precedence::Product;
        let follows_divisor = || {
            let operator = stack.pending.iter().rev().find(|entry| !tighter(entry));
            matches!(operator, Some((Pending::Infix(_, Infix::Divide), _)))
        };
        let hint = match token.symbol {
            Symbol::Number if !token.starts_line => "write a number without spaces, or use `*`",
            _ if self.syntax == Syntax::Qepcad && token.symbol != Symbol::Number => return Ok(()),
            _ if token.starts_line => "join the lines with an operator, such as `and` or `*`",
            Symbol::Open(']' | '}') if touches && previous.symbol == Symbol::Name => {
                "write an index as in `x_1`, and a product with `*`"
            }
            _ if touches && follows_divisor() => "`1/2x` is ambiguous; write `1/2*x`",
            _ => return Ok(()),
        };
        let cause = format!("an operator is missing before {}", cite(token.text));
        Err(Fault::new(token.at, cause).hint(hint))
    }

    fn check_comma(&self) -> Parsed<()> {
        let (before, after) = (self.previous, self.lexer.clone().next_token());
        let is_tight = before.end() == self.token.at && self.token.end() == after.at;
        if is_tight && before.symbol == Symbol::Number && after.symbol == Symbol::Number {
            let written = cite(&self.lexer.text()[before.at..after.end()]);
            let fault = Fault::new(self.token.at, format!("the comma in {written} is ambiguous"));
            return Err(fault.hint("write a decimal point, or a space after a separating comma"));
        }
        Ok(())
    }
}
