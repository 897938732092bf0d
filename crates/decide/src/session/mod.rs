//! An SMT-LIB 2.6 solver without input or output: text is fed in, and replies come out as values.

mod model;
mod options;
mod query;
mod reply;

use cylindra_formula::smtlib::{Assertion, Command, Reader, Term};
use cylindra_poly::Control;

use crate::Statistics;
use crate::witness::Witness;
use model::Model;
use options::Options;
use query::Finding;
pub use query::{Outcome, Query};
pub use reply::{Answer, Reason, Reply};

/// The logics whose sorts and operators are all understood.
const LOGICS: [&str; 6] = ["QF_NRA", "NRA", "QF_LRA", "LRA", "QF_RDL", "ALL"];

/// The state of a conversation in SMT-LIB: declarations, assertions, options and the last model.
///
/// ```
/// use cylindra_decide::Session;
/// use cylindra_poly::Control;
///
/// let (mut session, control) = (Session::default(), Control::new());
/// session.feed("(declare-const x Real) (assert (= (* x x x) 2)) (check-sat) (get-value (x))");
/// let replies = std::iter::from_fn(|| session.next_reply(&control));
/// assert_eq!(
///     replies.map(|reply| reply.to_string()).collect::<Vec<_>>(),
///     ["sat", "((x (root-obj (+ (^ x 3) (- 2)) 1)))"]
/// );
/// ```
#[derive(Debug, Default)]
pub struct Session {
    reader: Reader,
    options: Options,
    has_logic: bool,
    /// Each with the number of levels that were pushed before it.
    assertions: Vec<(usize, Assertion)>,
    levels: usize,
    /// The result of the last check, while the reader holds its variables.
    last: Option<Finding>,
    statistics: Statistics,
    has_exited: bool,
}

impl Session {
    /// Adds UTF-8 or Latin-1 input, which may end anywhere.
    pub fn feed(&mut self, input: impl AsRef<[u8]>) {
        self.reader.feed(input);
    }

    /// Feeds a whole file, which may also be in UTF-16 or UTF-32, and finishes.
    pub fn feed_all(&mut self, input: impl AsRef<[u8]>) {
        self.reader.feed_all(input);
    }

    /// Marks the end of the input, so that an unfinished command becomes an error.
    pub fn finish(&mut self) {
        self.reader.finish();
    }

    /// Whether `exit` has been read. Nothing after it is.
    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    /// The counts of all checks so far, but for those that were [abandoned](Outcome::abandoned).
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Runs commands until one has a reply. `None` if the input runs out first.
    ///
    /// If `control` stops a check, the reply is `unknown`, and the session can go on.
    pub fn next_reply(&mut self, control: &Control) -> Option<Reply> {
        self.next_reply_with(control, |query| query.run(control))
    }

    /// As [`next_reply`](Self::next_reply), but `run` does each search, on any thread it likes.
    pub fn next_reply_with(
        &mut self,
        control: &Control,
        mut run: impl FnMut(Query) -> Outcome,
    ) -> Option<Reply> {
        while !self.has_exited {
            let printed_success = self.options.print_success;
            let command = self.reader.next_command()?;
            self.last.take_if(|_| !self.reader.is_check_current());
            let reply = match command {
                Ok(command) => self.execute(command, control, &mut run),
                Err(error) => Reply::Error(error.to_string()),
            };
            // A client that has asked for `success` also waits for it after `reset`.
            if reply != Reply::Success || printed_success || self.options.print_success {
                return Some(reply);
            }
        }
        None
    }

    fn execute(
        &mut self,
        command: Command,
        control: &Control,
        run: &mut dyn FnMut(Query) -> Outcome,
    ) -> Reply {
        match command {
            Command::SetLogic(name) => self.set_logic(&name),
            Command::SetInfo => Reply::Success,
            Command::SetOption { keyword, value } => self.options.set(&keyword, &value),
            Command::GetOption(keyword) => self.options.get(&keyword),
            Command::GetInfo(keyword) => self.info(&keyword),
            Command::CheckSat(assumptions) => self.check(assumptions, control, run),
            Command::GetModel => self.with_model(control, |model| model.definitions()),
            Command::GetValue(terms) => self.with_model(control, |model| model.values(&terms)),
            Command::Echo(text) => Reply::Text(text),
            Command::Exit => {
                self.has_exited = true;
                Reply::Success
            }
            other => self.change_stack(other),
        }
    }

    fn change_stack(&mut self, command: Command) -> Reply {
        match command {
            Command::Declare(_) | Command::Define => {}
            Command::Assert(assertion) => self.assertions.push((self.levels, assertion)),
            Command::Push(count) => self.levels += count,
            Command::Pop(count) => {
                self.levels -= count;
                self.assertions.truncate(self.assertions.partition_point(|a| a.0 <= self.levels));
            }
            Command::ResetAssertions => (self.assertions, self.levels) = (Vec::new(), 0),
            Command::Reset => {
                (self.options, self.has_logic) = (Options::default(), false);
                return self.change_stack(Command::ResetAssertions);
            }
            _ => return Reply::Unsupported,
        }
        Reply::Success
    }

    fn set_logic(&mut self, name: &str) -> Reply {
        if self.has_logic {
            return Reply::Error("the logic is already set; use `reset` first".to_owned());
        }
        self.has_logic = LOGICS.contains(&name);
        if self.has_logic { Reply::Success } else { Reply::Unsupported }
    }

    fn info(&self, keyword: &str) -> Reply {
        let value = match (keyword, &self.last) {
            (":name", _) => "\"cylindra\"".to_owned(),
            (":version", _) => concat!('"', env!("CARGO_PKG_VERSION"), '"').to_owned(),
            (":authors", _) => "\"the Cylindra contributors\"".to_owned(),
            (":error-behavior", _) => "continued-execution".to_owned(),
            (":assertion-stack-levels", _) => self.levels.to_string(),
            (":reason-unknown", Some(Finding::Unknown(reason))) => reason.to_string(),
            (":reason-unknown", _) => {
                return Reply::Error(
                    "there is no reason, as the last reply was not `unknown`".to_owned(),
                );
            }
            (":all-statistics", _) => {
                let counts = self.statistics.counts().into_iter();
                let pairs: Vec<_> =
                    counts.map(|(name, count)| format!(":{name} {count}")).collect();
                return Reply::Text(format!("({})", pairs.join(" ")));
            }
            _ => return Reply::Unsupported,
        };
        Reply::Text(format!("({keyword} {value})"))
    }

    fn check(
        &mut self,
        assumptions: Vec<Assertion>,
        control: &Control,
        run: &mut dyn FnMut(Query) -> Outcome,
    ) -> Reply {
        let all: Vec<Assertion> =
            self.assertions.iter().map(|a| a.1.clone()).chain(assumptions).collect();
        let terms: Vec<Term> = all.iter().map(Assertion::term).collect();
        let outcome = run(Query::new(all, self.statistics.clone()));
        if let Some(statistics) = outcome.statistics {
            self.statistics = statistics;
        }
        let finding = match outcome.finding {
            Finding::Model(_) if self.reader.lacks_assertion() => {
                Finding::Unknown(Reason::Incomplete)
            }
            Finding::Model(witness) => self.confirm(witness, &terms, control),
            other => other,
        };
        Reply::Answer(self.last.insert(finding).answer())
    }

    /// Checks a model against the terms as they were written, sharing nothing with the search.
    fn confirm(&self, witness: Witness, terms: &[Term], control: &Control) -> Finding {
        match Model::new(&self.reader, &witness, control).refutes_any(terms) {
            Ok(false) => Finding::Model(witness),
            Ok(true) => Finding::Unknown(Reason::Unconfirmed),
            Err(why) => Finding::Unknown(why.into()),
        }
    }

    fn with_model(
        &self,
        control: &Control,
        print: impl FnOnce(&mut Model<'_>) -> Result<String, cylindra_poly::Interrupted>,
    ) -> Reply {
        let Some(Finding::Model(witness)) = &self.last else {
            let cause = "there is no model: it needs a check that said `sat`, and no change since";
            return Reply::Error(cause.to_owned());
        };
        let text = print(&mut Model::new(&self.reader, witness, control));
        text.map_or_else(|why| Reply::Error(why.to_string()), Reply::Text)
    }
}
