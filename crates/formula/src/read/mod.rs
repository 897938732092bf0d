//! From bytes to a [`Problem`].

mod budget;
mod cad;
mod decode;
mod fraction;
mod infix;
mod scope;

use std::str::FromStr;

use cylindra_poly::Control;

use crate::error::{Fault, Parsed, Place};
use crate::{Formula, ParseError, Problem, limits};
use budget::Budget;
pub(crate) use infix::is_plain_name;

/// An input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// The plain language of `.cad` files.
    Cad,
    /// What QEPCAD B reads.
    Qepcad,
    /// An SMT-LIB 2.6 script.
    SmtLib,
}

/// How to read a [`Problem`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The language; by default it is recognised by content.
    pub syntax: Option<Syntax>,
    /// Stops the reading of a long input.
    pub control: Control,
}

impl Problem {
    /// Reads text, or bytes in UTF-8, UTF-16, UTF-32 or Latin-1.
    pub fn read(input: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Problem, ParseError> {
        let (problem, note) = with_text(input.as_ref(), |text| {
            let budget = Budget::new(text.len(), &options.control);
            cad::read(text, budget)
        })?;
        let notes = note.into_iter().chain(problem.notes).collect();
        Ok(Problem { notes, ..problem })
    }

    /// Reads a further formula, in `.cad` syntax, over the free variables of this problem.
    ///
    /// The variables of its quantifiers are added to [`names`](Self::names).
    pub fn read_formula(&mut self, input: impl AsRef<[u8]>) -> Result<Formula, ParseError> {
        let read =
            |text: &str| cad::read_more(self, text, Budget::new(text.len(), &Control::new()));
        Ok(with_text(input.as_ref(), read)?.0)
    }

    /// Adds a condition, read as by [`read_formula`](Self::read_formula), to the assumption.
    pub fn assume(&mut self, input: impl AsRef<[u8]>) -> Result<(), ParseError> {
        let more = self.read_formula(input)?;
        self.assumption = Some(Formula::and(self.assumption.take().into_iter().chain([more])));
        Ok(())
    }
}

impl FromStr for Problem {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Problem, ParseError> {
        Problem::read(text, &ReadOptions::default())
    }
}

/// Runs `read` on the decoded input. Also gives a note if the encoding was a guess.
fn with_text<T>(
    bytes: &[u8],
    read: impl FnOnce(&str) -> Parsed<T>,
) -> Result<(T, Option<String>), ParseError> {
    if bytes.len() > limits::INPUT_BYTES {
        return Err(too_long().locate("", Place::START));
    }
    let (text, guessed) = decode::decode(bytes);
    let value = read(&text).map_err(|fault| fault.locate(&text, Place::START))?;
    Ok((value, guessed.then(|| "bytes that are not UTF-8 were read as Latin-1".to_owned())))
}

pub(crate) fn too_long() -> Fault {
    Fault::limit(0, "the size of the input", format!("{} MiB", limits::INPUT_BYTES >> 20))
}
