use cylindra_poly::Control;

use super::elaborate::Elaborator;
use super::framer::{Frame, Framer};
use super::lexer::{Class, Lexer};
use super::state::{Mark, State, Symbol};
use super::{Command, Term, Variable};
use crate::ParseError;
use crate::error::{Fault, Parsed, Place};
use crate::read::{Budget, decode, decode_narrow, too_long};

/// Turns a script, as it arrives, into commands.
///
/// A command that fails has no effect, and reading goes on with the next. Before it answers
/// `sat`, a solver must ask whether it [lacks an assertion](Self::lacks_assertion).
pub struct Reader {
    framer: Framer,
    /// Where the next command's text begins.
    place: Place,
    pub(super) state: State,
    /// The state at each `push`, with the number of levels that begin there.
    levels: Vec<(Mark, usize)>,
    /// The state before the terms of `check-sat-assuming` and `get-value`.
    before_queries: Option<Mark>,
    /// How many `levels` there were when a possibly valid assertion was first refused.
    lost_at: Option<usize>,
    /// Whether a possibly valid declaration was refused, so that an unknown name proves nothing.
    lacks_symbols: bool,
}

impl Default for Reader {
    fn default() -> Reader {
        Reader::new(&Control::new())
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("variables", &self.variables()).finish_non_exhaustive()
    }
}

impl Reader {
    /// A reader without input. `control` stops the work on a long command.
    pub fn new(control: &Control) -> Reader {
        Reader {
            framer: Framer::default(),
            place: Place::START,
            state: State::new(Budget::new(0, control)),
            levels: Vec::new(),
            before_queries: None,
            lost_at: None,
            lacks_symbols: false,
        }
    }

    /// Adds UTF-8 or Latin-1 input, which may end anywhere.
    pub fn feed(&mut self, input: impl AsRef<[u8]>) {
        self.framer.feed(input.as_ref());
    }

    /// Marks the end of the input, so that an unfinished command becomes an error.
    pub fn finish(&mut self) {
        self.framer.is_finished = true;
    }

    /// Feeds a whole file, which may also be in UTF-16 or UTF-32, and finishes.
    pub fn feed_all(&mut self, input: impl AsRef<[u8]>) {
        self.feed(decode(input.as_ref()).0.as_bytes());
        self.finish();
    }

    /// Every variable in scope, by its number.
    pub fn variables(&self) -> &[Variable] {
        &self.state.variables
    }

    /// Whether an assertion in scope was refused as unsupported or too large, and not as an error.
    pub fn lacks_assertion(&self) -> bool {
        self.lost_at.is_some()
    }

    /// The next command, or `None` until more input is fed.
    pub fn next_command(&mut self) -> Option<Result<Command, ParseError>> {
        self.next_checked(|_| Ok(()))
    }

    /// Also fails, at the place of the command, with the cause that `check` gives.
    pub(super) fn next_checked(
        &mut self,
        mut check: impl FnMut(&Command) -> Result<(), Fault>,
    ) -> Option<Result<Command, ParseError>> {
        loop {
            let text = match self.framer.next_frame()? {
                Frame::Text(bytes) => decode_narrow(bytes).0.into_owned(),
                Frame::Overlong => {
                    self.lost_at.get_or_insert(self.levels.len());
                    return Some(Err(too_long().locate("", self.place)));
                }
            };
            let (start, first) = (self.place, Lexer::new(&text).peek());
            self.place = start.after(&text);
            if first.class != Class::End {
                let checked = self.execute(&text).and_then(|command| {
                    check(&command).map(|()| command).map_err(|fault| fault.moved_to(first.at))
                });
                return Some(checked.map_err(|fault| fault.locate(&text, start)));
            }
        }
    }

    fn execute(&mut self, text: &str) -> Parsed<Command> {
        let mut lexer = Lexer::new(text);
        lexer.expect(Class::Open, "`(` before a command")?;
        let name = lexer.expect(Class::Symbol, "the name of a command")?;
        let is_declaration = ["declare-", "define-"].iter().any(|p| name.text.starts_with(p));
        let ends_queries = is_declaration
            || name.text.starts_with("check-sat")
            || matches!(name.text, "assert" | "push" | "pop" | "reset" | "reset-assertions");

        if let Some(mark) = self.before_queries.take_if(|_| ends_queries) {
            self.state.roll_back(mark);
        }
        let (before, declared) = (self.state.mark(), lexer.peek());
        self.state.first_new_term = Term(self.state.terms.len());
        self.state.budget.extend(text.len());
        self.state.budget.at = name.at;
        let outcome = Elaborator::new(lexer, &mut self.state).command(name);
        self.note_losses(name.text, is_declaration, &outcome);
        match &outcome {
            Ok(Command::Push(count)) => self.levels.push((before, *count)),
            Ok(Command::Pop(count)) => self.pop(*count, name.at)?,
            Ok(Command::Reset | Command::ResetAssertions) => {
                self.levels.clear();
                (self.lost_at, self.lacks_symbols) = (None, false);
                self.state.roll_back(Mark::default());
            }
            Ok(Command::CheckSat(_) | Command::GetValue(_)) => {
                self.before_queries.get_or_insert(before);
            }
            Ok(Command::Unsupported(_)) if name.text == "define-fun-rec" => {
                self.state.define(declared, Symbol::Unsupported)?;
            }
            Ok(_) => {}
            Err(fault) => {
                self.state.roll_back(before);
                if is_declaration && fault.is_unsupported() {
                    self.state.define(declared, Symbol::Unsupported)?;
                }
            }
        }
        outcome
    }

    fn note_losses(&mut self, name: &str, is_declaration: bool, outcome: &Parsed<Command>) {
        let is_beyond_reach = match outcome {
            Ok(command) => matches!(command, Command::Unsupported(_)),
            Err(fault) => !fault.is_invalid() || self.lacks_symbols,
        };
        self.lacks_symbols |= is_beyond_reach && is_declaration;
        if is_beyond_reach && name == "assert" {
            self.lost_at.get_or_insert(self.levels.len());
        }
    }

    fn pop(&mut self, mut count: usize, at: usize) -> Parsed<()> {
        let mut reach = 0;
        let is_enough = self.levels.iter().rev().any(|level| {
            reach += level.1;
            reach >= count
        });
        if !is_enough && count > 0 {
            return Err(Fault::new(at, format!("cannot pop {count} of {reach} levels")));
        }
        while count > 0
            && let Some((mark, pushed)) = self.levels.pop()
        {
            self.state.roll_back(mark);
            self.lost_at.take_if(|levels| *levels > self.levels.len());
            if pushed > count {
                self.levels.push((mark, pushed - count));
            }
            count = count.saturating_sub(pushed);
        }
        Ok(())
    }
}
