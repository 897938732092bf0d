//! From the tokens of a term to its node, with the stack on the heap.

use cylindra_poly::Var;
use hashbrown::{HashMap, HashSet};

use super::lexer::{Class, Lexer, Token};
use super::state::{Role, State, Symbol};
use super::terms::Operator;
use super::{Sort, Term};
use crate::error::{Fault, Parsed, cite};
use crate::read::{decimal, number_length};
use crate::{Quantifier, limits};

/// A construct that waits for a subterm.
enum Open<'a> {
    Application(Token<'a>, Vec<Term>),
    /// The finished bindings of a `let`, and the name of the next.
    Binding(Vec<(Token<'a>, Term)>, Token<'a>),
    LetBody(Vec<(Token<'a>, Term)>),
    Quantified(Quantifier, Vec<Var>, Vec<(Token<'a>, Term)>),
    Annotation,
}

enum Step<'a> {
    Done(Term),
    Wait(Open<'a>),
}

pub(super) struct Elaborator<'a, 's> {
    pub(super) lexer: Lexer<'a>,
    pub(super) state: &'s mut State,
    locals: HashMap<&'a str, Vec<Term>>,
    /// The number of quantifiers and parameter lists around the current term.
    binders: usize,
}

impl<'a, 's> Elaborator<'a, 's> {
    pub(super) fn new(lexer: Lexer<'a>, state: &'s mut State) -> Elaborator<'a, 's> {
        Elaborator { lexer, state, locals: HashMap::new(), binders: 0 }
    }

    pub(super) fn symbol(&mut self) -> Parsed<Token<'a>> {
        self.lexer.expect(Class::Symbol, "a name")
    }

    pub(super) fn sort(&mut self) -> Parsed<Sort> {
        let token = self.lexer.peek();
        match self.lexer.expression()?.trim_matches('|') {
            "Real" => Ok(Sort::Real),
            "Bool" => Ok(Sort::Bool),
            other => Err(Fault::unsupported(token.at, &format!("the sort {}", cite(other)))),
        }
    }

    /// `((x Real) (b Bool))`
    fn sorted_names(&mut self) -> Parsed<Vec<(Token<'a>, Sort)>> {
        let mut names = Vec::new();
        self.lexer.expect(Class::Open, "a list of variables with their sorts")?;
        while !self.lexer.eat(Class::Close) {
            names.push((self.binding_name()?, self.sort()?));
            self.lexer.expect(Class::Close, "`)` after the sort")?;
        }
        Ok(names)
    }

    /// Reads the parameters of a definition, which stay in scope for the rest of the command.
    pub(super) fn parameters(&mut self) -> Parsed<Vec<Sort>> {
        let names = self.sorted_names()?;
        let parameter = |(i, &(name, sort)): (usize, &(Token<'a>, Sort))| {
            (name, self.state.terms.make(Operator::Parameter(i, sort), &[], name.at))
        };
        let bindings: Vec<_> = names.iter().enumerate().map(parameter).collect();
        self.bind(&bindings)?;
        self.binders += usize::from(!names.is_empty());
        Ok(names.into_iter().map(|(_, sort)| sort).collect())
    }

    fn binding_name(&mut self) -> Parsed<Token<'a>> {
        self.lexer.expect(Class::Open, "`(` before a name")?;
        self.symbol()
    }

    fn bind(&mut self, bindings: &[(Token<'a>, Term)]) -> Parsed<()> {
        let mut seen = HashSet::new();
        for (name, term) in bindings {
            if bindings.len() > 1 && !seen.insert(name.name()) {
                return Err(Fault::new(name.at, format!("{} is bound twice", cite(name.text))));
            }
            self.locals.entry(name.name()).or_default().push(*term);
        }
        Ok(())
    }

    fn unbind(&mut self, bindings: &[(Token<'a>, Term)]) {
        for (name, _) in bindings {
            self.locals.get_mut(name.name()).and_then(Vec::pop);
        }
    }

    pub(super) fn term_of(&mut self, sort: Sort) -> Parsed<Term> {
        let at = self.lexer.peek().at;
        let term = self.term()?;
        self.require(term, sort, at)
    }

    fn require(&self, term: Term, sort: Sort, at: usize) -> Parsed<Term> {
        let is_right = self.state.terms.sort(term) == sort;
        is_right.then_some(term).ok_or_else(|| Fault::new(at, format!("expected a {sort:?} term")))
    }

    pub(super) fn term(&mut self) -> Parsed<Term> {
        // Each construct with its place, and the nesting there.
        let mut stack: Vec<(Open<'a>, usize, usize)> = Vec::new();
        loop {
            let token = self.lexer.advance();
            let (mut step, mut at) = (self.begin(token)?, token.at);
            let open = loop {
                match step {
                    Step::Wait(open) => break open,
                    Step::Done(term) => {
                        let Some((open, start, _)) = stack.pop() else { return Ok(term) };
                        (step, at) = (self.resume(open, start, term)?, start);
                    }
                }
            };
            let counts = !matches!(open, Open::LetBody(_));
            let nesting = stack.last().map_or(0, |outer| outer.2) + usize::from(counts);
            if nesting > limits::NESTING {
                return Err(Fault::limit(at, "the nesting", limits::NESTING));
            }
            stack.push((open, at, nesting));
        }
    }

    fn begin(&mut self, token: Token<'a>) -> Parsed<Step<'a>> {
        self.state.budget.at = token.at;
        if token.class != Class::Open {
            return self.leaf(token).map(Step::Done);
        }
        let head = self.lexer.advance();
        Ok(Step::Wait(match (head.class, head.text) {
            (_, "let") => {
                self.lexer.expect(Class::Open, "a list of bindings")?;
                return self.next_binding(Vec::new());
            }
            (_, "exists") => self.quantifier(Quantifier::Exists)?,
            (_, "forall") => self.quantifier(Quantifier::Forall)?,
            (_, "!") => Open::Annotation,
            (_, "_" | "as" | "match" | "lambda") => {
                return Err(Fault::unsupported(head.at, &cite(head.text)));
            }
            (Class::Open, _) if matches!(self.lexer.peek().text, "_" | "as") => {
                return Err(Fault::unsupported(head.at, "an indexed or qualified function"));
            }
            (Class::Symbol, _) if self.local(head).is_none() => {
                return self.next_argument(head, Vec::new());
            }
            _ => return Err(head.unexpected("the name of a function")),
        }))
    }

    fn local(&self, name: Token<'a>) -> Option<Term> {
        self.locals.get(name.name())?.last().copied()
    }

    fn leaf(&mut self, token: Token<'a>) -> Parsed<Term> {
        let magnitude = token.text.strip_prefix('-').unwrap_or(token.text);
        let is_number = magnitude.starts_with(|c: char| c.is_ascii_digit())
            && number_length(magnitude) == magnitude.len();
        if token.class == Class::Symbol {
            if let Some(term) = self.local(token) {
                return Ok(term);
            }
            // To the standard `-1` is a symbol, but solvers read it as a number.
            if !is_number || self.state.symbols.contains_key(token.text) {
                return self.state.apply(token, &[]);
            }
        }
        if is_number {
            let value = decimal(magnitude, &mut self.state.budget)?;
            let value = if magnitude == token.text { value } else { -value };
            return Ok(self.state.terms.number(value, token.at));
        }
        if token.class == Class::String || token.text.starts_with('#') {
            return Err(Fault::unsupported(token.at, &format!("the literal {}", cite(token.text))));
        }
        Err(token.unexpected("a term"))
    }

    fn quantifier(&mut self, quantifier: Quantifier) -> Parsed<Open<'a>> {
        let (mut variables, mut bindings) = (Vec::new(), Vec::new());
        for (name, sort) in self.sorted_names()? {
            let v = self.state.new_variable(name.name(), sort, Role::Bound)?;
            variables.push(v);
            bindings.push((name, self.state.variable_term(v, name.at)));
        }
        self.bind(&bindings)?;
        self.binders += 1;
        Ok(Open::Quantified(quantifier, variables, bindings))
    }

    fn next_argument(&mut self, head: Token<'a>, arguments: Vec<Term>) -> Parsed<Step<'a>> {
        if self.lexer.eat(Class::Close) {
            return self.state.apply(head, &arguments).map(Step::Done);
        }
        Ok(Step::Wait(Open::Application(head, arguments)))
    }

    /// The bindings of one `let` are parallel: none is in scope before the last is read.
    fn next_binding(&mut self, mut done: Vec<(Token<'a>, Term)>) -> Parsed<Step<'a>> {
        if self.lexer.eat(Class::Close) {
            self.bind(&done)?;
            done.shrink_to_fit();
            return Ok(Step::Wait(Open::LetBody(done)));
        }
        Ok(Step::Wait(Open::Binding(done, self.binding_name()?)))
    }

    fn resume(&mut self, open: Open<'a>, at: usize, term: Term) -> Parsed<Step<'a>> {
        let finished = match open {
            Open::Application(head, mut arguments) => {
                arguments.push(term);
                return self.next_argument(head, arguments);
            }
            Open::Binding(mut done, name) => {
                self.lexer.expect(Class::Close, "`)` after the bound term")?;
                done.push((name, term));
                return self.next_binding(done);
            }
            Open::LetBody(bindings) => {
                self.unbind(&bindings);
                term
            }
            Open::Quantified(quantifier, variables, bindings) => {
                self.unbind(&bindings);
                self.binders -= 1;
                let body = self.require(term, Sort::Bool, at)?;
                self.state.terms.make(
                    Operator::Quantified(quantifier, variables.into()),
                    &[body],
                    at,
                )
            }
            Open::Annotation => self.attributes(term).map(|()| term)?,
        };
        self.lexer.expect(Class::Close, "`)`")?;
        Ok(Step::Done(finished))
    }

    /// Only `:named` has a meaning, and only a term outside all binders is sure to be closed.
    fn attributes(&mut self, body: Term) -> Parsed<()> {
        while self.lexer.peek().class == Class::Keyword {
            if self.lexer.advance().text == ":named" && self.binders == 0 {
                let name = self.symbol()?;
                self.state.define(name, Symbol::Function { parameters: Vec::new(), body })?;
            } else {
                self.lexer.attribute_value()?;
            }
        }
        Ok(())
    }
}
