//! One run of the benchmarks: it repeats measurements, reuses saved ones, and records them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::args::{Args, Suite};
use crate::peers::Peer;
use crate::process::{self, Mode, Run};
use crate::record::{self, Key, Record, Sample, Status};
use crate::{compare, host, report};

/// No further repeat starts once the runs of a measurement, with their start-up, have taken this.
const REPEAT_BUDGET: Duration = Duration::from_secs(3);

pub(crate) struct Bench {
    pub(crate) args: Args,
    binary: PathBuf,
    /// Each saved measurement that may be reused, and its file.
    reusable: BTreeMap<Key, (Sample, PathBuf)>,
    earlier: Option<Record>,
    saved: Option<File>,
    programs: RefCell<BTreeMap<Peer, Result<PathBuf, String>>>,
    ours: RefCell<Record>,
    notes: RefCell<BTreeSet<String>>,
}

impl Bench {
    pub(crate) fn new(args: Args) -> Result<Bench> {
        ensure!(args.suite != Suite::All || args.paths.is_empty(), "`all` takes no paths");
        ensure!(args.suite != Suite::Smt || !args.paths.is_empty(), "`smt` needs a folder");
        let mut reusable = BTreeMap::new();
        for (files, all) in [(&args.peers.timeouts_from, false), (&args.peers.peers_from, true)] {
            for file in files {
                let rows = record::load(file)?.into_iter();
                let rows = rows.filter(|(_, sample)| all || sample.status == Status::Timeout);
                reusable.extend(rows.map(|(key, sample)| (key, (sample, file.clone()))));
            }
        }
        Ok(Bench {
            reusable,
            earlier: args.compare.as_deref().map(record::load).transpose()?,
            binary: args.binary.clone().map_or_else(host::build_release_binary, Ok)?,
            saved: args.save.as_deref().map(|path| create_record(path, &args)).transpose()?,
            args,
            programs: RefCell::default(),
            ours: RefCell::default(),
            notes: RefCell::default(),
        })
    }

    pub(crate) fn print_header(&self) {
        println!("Hardware: {}.", host::hardware());
    }

    pub(crate) fn print_footer(&self) {
        if let Some(earlier) = &self.earlier {
            compare::print(earlier, &self.ours.borrow());
        }
        if !self.notes.borrow().is_empty() {
            println!("\n## Notes\n");
            self.notes.borrow().iter().for_each(|note| println!("- {note}"));
        }
    }

    /// Adds a line to the notes at the end of the output, once.
    pub(crate) fn note(&self, note: String) {
        self.notes.borrow_mut().insert(note);
    }

    /// Starts a suite and prints its heading. The limit and the repeats are its defaults.
    pub(crate) fn section(&self, name: &'static str, limit: u64, repeats: u32) -> Section<'_> {
        let limit = self.args.limit.unwrap_or(Duration::from_secs(limit));
        let repeats = self.args.repeats.unwrap_or(repeats);
        let runs =
            if repeats > 1 { format!("best of up to {repeats} runs") } else { "one run".into() };
        println!("\n## {name}\n\nLimit {} s, {runs}.", limit.as_secs_f64());
        Section { bench: self, name, limit, repeats }
    }

    fn record(&self, key: &Key, sample: &Sample) -> Result<()> {
        eprintln!("{} [{}]: {}", key.problem, key.subject, report::outcome(sample));
        if let Some(mut file) = self.saved.as_ref() {
            writeln!(file, "{}", record::to_line(key, sample)).context("cannot save the run")?;
        }
        Ok(())
    }
}

fn create_record(path: &Path, args: &Args) -> Result<File> {
    let mut inputs = args.peers.peers_from.iter().chain(&args.peers.timeouts_from);
    let is_same = |input: &PathBuf| fs::canonicalize(input).ok() == fs::canonicalize(path).ok();
    ensure!(!inputs.any(is_same), "--save would overwrite the peers in {}", path.display());
    let mut file =
        File::create(path).with_context(|| format!("cannot write {}", path.display()))?;
    writeln!(file, "# {}\n{}", host::hardware(), record::HEADER)?;
    Ok(file)
}

/// The measurements of one suite.
#[derive(Clone, Copy)]
pub(crate) struct Section<'a> {
    pub(crate) bench: &'a Bench,
    name: &'static str,
    pub(crate) limit: Duration,
    repeats: u32,
}

impl Section<'_> {
    /// For runs of which only the memory matters.
    pub(crate) fn without_repeats(self) -> Self {
        Section { repeats: 1, ..self }
    }

    /// The binary under test, with `words` as its arguments and then a file.
    pub(crate) fn cylindra(&self, words: &str, file: &Path) -> Command {
        let mut command = Command::new(&self.bench.binary);
        command.args(words.split_whitespace()).arg(file);
        command
    }

    /// Measures a command of ours. `read` completes the sample from the output.
    pub(crate) fn ours(
        &self,
        (problem, subject): (&str, &str),
        mut command: Command,
        mode: Mode<'_>,
        read: impl Fn(Run) -> Sample,
    ) -> Result<Sample> {
        let sample = self.best_of(|| {
            let mut run = process::run(&mut command, mode, self.limit)?;
            let error = run.stderr.lines().find(|line| !line.is_empty());
            if let Some(error) = error.filter(|_| run.sample.status == Status::Failed) {
                run.sample = run.sample.failed(error);
            }
            Ok(read(run))
        })?;
        if sample.status == Status::Failed {
            self.bench.note(format!("{}, {problem}, {subject}: {}", self.name, sample.note));
        }
        let key = self.key(problem, subject);
        self.bench.record(&key, &sample)?;
        self.bench.ours.borrow_mut().insert(key, sample.clone());
        Ok(sample)
    }

    /// A peer's saved measurement, or else a fresh one, or nothing if the peer is absent.
    pub(crate) fn peer(
        &self,
        problem: &str,
        peer: Peer,
        measure: impl Fn(&Path) -> Result<Sample>,
    ) -> Result<Option<Sample>> {
        let (bench, name) = (self.bench, peer.name());
        let key = self.key(problem, name);
        // A time-out under a shorter limit says nothing about this one.
        let saved = bench.reusable.get(&key).filter(|(sample, _)| {
            sample.status != Status::Timeout || sample.seconds >= self.limit.as_secs_f64()
        });
        let sample = if let Some((sample, file)) = saved {
            let only_timeouts = !bench.args.peers.peers_from.contains(file);
            let what = if only_timeouts { "Time-outs" } else { "Measurements" };
            bench.note(format!("{what} of {name} are reused from `{}`.", file.display()));
            sample.clone()
        } else {
            let mut programs = bench.programs.borrow_mut();
            match programs.entry(peer).or_insert_with(|| peer.locate(&bench.args.peers)) {
                Ok(program) => self.best_of(|| measure(program))?,
                Err(cause) => {
                    bench.note(format!("Runs of {name} are skipped: {cause}."));
                    return Ok(None);
                }
            }
        };
        bench.record(&key, &sample)?;
        Ok(Some(sample))
    }

    fn key(&self, problem: &str, subject: &str) -> Key {
        Key { suite: self.name.into(), problem: problem.into(), subject: subject.into() }
    }

    fn best_of(&self, mut measure: impl FnMut() -> Result<Sample>) -> Result<Sample> {
        let start = Instant::now();
        let mut best = measure()?;
        for _ in 1..self.repeats {
            if !best.is_done() || start.elapsed() > REPEAT_BUDGET {
                break;
            }
            let sample = measure()?;
            // A failure that shows only now and then must not be hidden by the runs that pass.
            if sample.status == Status::Failed || sample.seconds < best.seconds {
                best = sample;
            }
        }
        Ok(best)
    }
}
