//! An incremental reader of SMT-LIB 2.6 scripts, for a solver to build on.
//!
//! The [`Reader`] keeps declarations and definitions in scope, and turns terms into [`Formula`]s.
//! The solver keeps the assertions and the options, and replies.
//!
//! ```
//! use cylindra_formula::smtlib::{Command, Reader};
//!
//! let mut reader = Reader::default();
//! reader.feed("(declare-const x Real) (assert (< 0 (* x x)");
//! assert!(matches!(reader.next_command(), Some(Ok(Command::Declare(0)))));
//! assert!(reader.next_command().is_none());
//! reader.feed(" 2))");
//! let Some(Ok(Command::Assert(assertion))) = reader.next_command() else { unreachable!() };
//! assert_eq!(assertion.necessary().display(&["x"]).to_string(), "x^2 > 0 and x^2 < 2");
//! ```

mod auxiliary;
mod commands;
mod elaborate;
mod evaluate;
mod framer;
mod lexer;
mod lower;
mod operators;
mod problem;
mod reader;
mod state;
mod terms;

use cylindra_poly::Var;

use crate::Formula;
pub use evaluate::{Model, Value};
pub use lexer::quote_symbol;
pub(crate) use operators::is_reserved;
pub(crate) use problem::{is_script, read_problem};
pub use reader::Reader;

/// A command that was read without error, and that has had its effect on the declarations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Command {
    /// `set-logic`, with any name.
    SetLogic(String),
    /// `set-info`. The attribute is withheld, so that `:status` cannot sway an answer.
    SetInfo,
    /// `set-option`.
    SetOption {
        /// With its colon.
        keyword: String,
        /// As it was written; empty if there is none.
        value: String,
    },
    /// `get-info`, with the colon of its keyword.
    GetInfo(String),
    /// `get-option`, with the colon of its keyword.
    GetOption(String),
    /// `declare-const`, or `declare-fun` without arguments.
    Declare(Var),
    /// `define-fun` or `define-const`.
    Define,
    /// `assert`.
    Assert(Assertion),
    /// `push`, by this many levels.
    Push(usize),
    /// `pop`, by no more levels than were pushed. Variable numbers of those levels will be reused.
    Pop(usize),
    /// `check-sat`, or `check-sat-assuming` with its assumptions.
    CheckSat(Vec<Assertion>),
    /// `get-model`. See [`Reader::variables`].
    GetModel,
    /// `get-value`: the text of each term, on one line, and the term for [`Reader::evaluate`].
    GetValue(Vec<(String, Term)>),
    /// `reset-assertions`, which also removes all declarations.
    ResetAssertions,
    /// `reset`.
    Reset,
    /// `echo`, with its string as it was written, in quotes.
    Echo(String),
    /// `exit`.
    Exit,
    /// Any other command, by its name.
    Unsupported(String),
}

/// A Boolean term as a formula, joined with the definitions of the auxiliary variables in it.
///
/// The two formulas are the same unless a numerator depends on a quantified variable. Then the
/// unspecified function `x / 0` has no description in real arithmetic, and they bound the truth
/// from both sides. They are still equivalent if the term guards its denominators.
#[derive(Clone, Debug)]
pub struct Assertion {
    sufficient: Formula,
    necessary: Formula,
    term: Term,
}

impl Assertion {
    /// If these formulas of all assertions have a common solution, the answer is `sat`.
    pub fn sufficient(&self) -> &Formula {
        &self.sufficient
    }

    /// If these formulas of all assertions have no common solution, the answer is `unsat`.
    pub fn necessary(&self) -> &Formula {
        &self.necessary
    }

    /// Whether the two formulas are the same.
    pub fn is_exact(&self) -> bool {
        self.sufficient == self.necessary
    }

    /// The term as it was written, against which [`Reader::evaluate`] can check a model.
    pub fn term(&self) -> Term {
        self.term
    }
}

/// A term that a [`Reader`] holds.
///
/// That of an assertion lasts until its level is popped. Others last until the next command that
/// declares, defines, asserts, checks, pushes, pops or resets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

/// The sorts that are supported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// A real number.
    Real,
    /// A truth value. A variable `b` of this sort is a real one, and is true where `b > 0`.
    Bool,
}

/// What a variable number stands for.
#[derive(Clone, Debug)]
pub struct Variable {
    name: String,
    sort: Sort,
    role: state::Role,
}

impl Variable {
    /// The symbol, without bars. Only declared variables are sure to have distinct names.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The sort.
    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// Whether the script declared it. The others are bound, or stand for an `ite` or a quotient.
    pub fn is_declared(&self) -> bool {
        matches!(self.role, state::Role::Declared)
    }
}
