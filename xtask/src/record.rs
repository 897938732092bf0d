//! Measurements, and the tab-separated files that hold them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Done,
    Timeout,
    Failed,
}

const STATUS_NAMES: [(Status, &str); 3] =
    [(Status::Done, "done"), (Status::Timeout, "timeout"), (Status::Failed, "failed")];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sample {
    pub(crate) status: Status,
    /// For a time-out, the limit.
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: Option<u64>,
    /// Cells, factors, atoms or bytes, as the suite says.
    pub(crate) count: Option<u64>,
    /// A solver's answer, `warns`, or the cause of a failure.
    pub(crate) note: String,
}

impl Sample {
    pub(crate) fn done(seconds: f64) -> Sample {
        Sample { status: Status::Done, seconds, peak_bytes: None, count: None, note: String::new() }
    }

    pub(crate) fn timeout(limit: f64) -> Sample {
        Sample { status: Status::Timeout, ..Sample::done(limit) }
    }

    pub(crate) fn failed(self, cause: &str) -> Sample {
        let note = cause.split_whitespace().collect::<Vec<_>>().join(" ");
        Sample { status: Status::Failed, count: None, note, ..self }
    }

    /// Gives a finished run its count. One whose output had none has failed.
    pub(crate) fn counted(self, count: Option<u64>) -> Sample {
        match self.status {
            Status::Done if count.is_none() => self.failed("unreadable output"),
            Status::Done => Sample { count, ..self },
            _ => self,
        }
    }

    /// Replaces the wall time of a finished run by the time that it reported itself.
    pub(crate) fn self_timed(self, seconds: Option<f64>) -> Sample {
        match (self.status, seconds) {
            (Status::Done, Some(seconds)) => Sample { seconds, ..self },
            (Status::Done, None) => self.failed("no time reported"),
            _ => self,
        }
    }

    /// What the run would have been under a limit that may be shorter than its own was.
    pub(crate) fn within(self, limit: f64) -> Sample {
        if self.seconds > limit { Sample::timeout(limit) } else { self }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.status == Status::Done
    }

    /// The time, if the run finished.
    pub(crate) fn time(&self) -> Option<f64> {
        self.is_done().then_some(self.seconds)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) suite: String,
    pub(crate) problem: String,
    /// A peer's name, or which of our own runs it is.
    pub(crate) subject: String,
}

pub(crate) type Record = BTreeMap<Key, Sample>;

pub(crate) const HEADER: &str = "suite\tproblem\tsubject\tstatus\tseconds\tpeak_bytes\tcount\tnote";

pub(crate) fn to_line(key: &Key, sample: &Sample) -> String {
    let number = |value: Option<u64>| value.map_or("-".into(), |value| value.to_string());
    let Key { suite, problem, subject } = key;
    let Sample { seconds, note, .. } = sample;
    let status = STATUS_NAMES[sample.status as usize].1;
    let (peak, count) = (number(sample.peak_bytes), number(sample.count));
    let note = if note.is_empty() { "-" } else { note };
    format!("{suite}\t{problem}\t{subject}\t{status}\t{seconds}\t{peak}\t{count}\t{note}")
}

pub(crate) fn load(path: &Path) -> Result<Record> {
    let columns = HEADER.split('\t').collect::<Vec<_>>().try_into().expect("eight columns");
    Ok(load_table(path, columns, from_fields)?.into_iter().collect())
}

fn from_fields(fields: [&str; 8]) -> Result<(Key, Sample)> {
    let [suite, problem, subject, status, seconds, peak, count, note] = fields;
    let status = STATUS_NAMES.iter().find(|entry| entry.1 == status).context("unknown status")?.0;
    let sample = Sample {
        status,
        seconds: optional(seconds)?.context("no time")?,
        peak_bytes: optional(peak)?,
        count: optional(count)?,
        note: optional(note)?.unwrap_or_default(),
    };
    Ok((Key { suite: suite.into(), problem: problem.into(), subject: subject.into() }, sample))
}

/// A field in which `-` means that there is no value.
pub(crate) fn optional<T: FromStr>(field: &str) -> Result<Option<T>> {
    if field == "-" {
        return Ok(None);
    }
    field.parse().ok().map(Some).with_context(|| format!("`{field}` is not a number"))
}

/// Converts the named `columns` of each row of a tab-separated file. `#` starts a comment line.
pub(crate) fn load_table<const N: usize, T>(
    path: &Path,
    columns: [&str; N],
    convert: impl Fn([&str; N]) -> Result<T>,
) -> Result<Vec<T>> {
    let context = || format!("cannot read {}", path.display());
    let text = fs::read_to_string(path).with_context(context)?;
    parse_table(&text, columns, convert).with_context(context)
}

fn parse_table<const N: usize, T>(
    text: &str,
    columns: [&str; N],
    convert: impl Fn([&str; N]) -> Result<T>,
) -> Result<Vec<T>> {
    let is_row = |(line, _): &(&str, usize)| !line.is_empty() && !line.starts_with('#');
    let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..).filter(is_row);
    let header: Vec<&str> = lines.next().context("it is empty")?.0.split('\t').collect();
    let mut places = [0; N];
    for (place, name) in places.iter_mut().zip(columns) {
        let found = header.iter().position(|&column| column == name);
        *place = found.with_context(|| format!("it has no column `{name}`"))?;
    }
    let row = |(line, number): (&str, usize)| {
        let fields: Vec<&str> = line.split('\t').collect();
        if fields.len() != header.len() {
            bail!("line {number} has {} fields, not {}", fields.len(), header.len());
        }
        convert(places.map(|place| fields[place])).with_context(|| format!("line {number}"))
    };
    lines.map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_lines_read_back() {
        let key = Key { suite: "cad".into(), problem: "hard/a".into(), subject: "qepcad".into() };
        let done = Sample { peak_bytes: Some(1 << 30), ..Sample::done(0.001_234_5) };
        for sample in [done.clone().counted(Some(13)), done.failed("a\tb\n"), Sample::timeout(60.0)]
        {
            let line = to_line(&key, &sample);
            let fields = line.split('\t').collect::<Vec<_>>().try_into().unwrap();
            assert_eq!(from_fields(fields).unwrap(), (key.clone(), sample));
        }
    }

    #[test]
    fn tables_are_read_by_column_name() {
        let parse = |text| parse_table(text, ["b"], |[b]| optional::<u64>(b));
        assert_eq!(parse("# note\na\tb\r\nx\t7\r\ny\t-\n").unwrap(), [Some(7), None]);
        assert_eq!(parse("a\n1\n").unwrap_err().to_string(), "it has no column `b`");
        assert_eq!(format!("{:#}", parse("b\nz").unwrap_err()), "line 2: `z` is not a number");
    }

    #[test]
    fn a_run_over_the_limit_is_a_time_out() {
        assert_eq!(Sample::done(6.0).within(5.0), Sample::timeout(5.0));
        assert_eq!(Sample::done(4.0).within(5.0), Sample::done(4.0));
    }
}
