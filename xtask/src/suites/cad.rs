//! Full decompositions, beside QEPCAD B and cad2d.

use anyhow::Result;

use super::{count_cells, example_number};
use crate::bench::Section;
use crate::peers::Peer;
use crate::problems::{self, List};
use crate::record::{Sample, Status};
use crate::report::{self, Ratios, count, mebibytes, number, time, time_ratio};
use crate::{host, qepcad};

/// A peer's time below this is too short to compare with a whole process of ours.
const LEAST_PEER_SECONDS: f64 = 0.1;

struct Row {
    name: String,
    ours: Sample,
    one_thread: Option<Sample>,
    two_threads: Option<Sample>,
    qepcad: Option<Sample>,
    cad2d: Option<Sample>,
}

pub(super) fn run(section: Section) -> Result<()> {
    let lists = problems::lists(&section.bench.args, &["paper", "degenerate", "hard"])?;
    let rows = lists.iter().map(|list| measure(section, list)).collect::<Result<Vec<_>>>()?;
    let header = [
        "problem",
        "cells",
        "time",
        "1 thread",
        "2-thread gain",
        "MiB",
        "qepcad cells",
        "qepcad",
        "cad2d",
        "ratio",
        "1-thread ratio",
    ];
    report::table(header, rows.iter().map(Row::cells));
    summarise(&rows);
    report::list("Not finished", rows.iter().filter(|r| !r.ours.is_done()).map(|r| &*r.name));
    Ok(())
}

fn measure(section: Section, list: &List) -> Result<Row> {
    let name = list.source.name.clone();
    let ours = count_cells(section, &list.source, "all threads", "")?;
    let on_threads = |threads: usize, subject| {
        if threads == host::threads() {
            Ok(Some(ours.clone()))
        } else if threads > host::threads() || !ours.is_done() {
            Ok(None)
        } else {
            count_cells(section, &list.source, subject, &format!("--threads {threads}")).map(Some)
        }
    };
    let peer = |peer| {
        section.peer(&name, peer, |program| qepcad::decompose(peer, program, list, section.limit))
    };
    Ok(Row {
        one_thread: on_threads(1, "1 thread")?,
        two_threads: on_threads(2, "2 threads")?,
        qepcad: peer(Peer::Qepcad)?,
        cad2d: if list.variables == 2 { peer(Peer::Cad2d)? } else { None },
        name,
        ours,
    })
}

impl Row {
    /// The faster peer's time, where a time-out counts as its limit.
    fn peer_seconds(&self) -> Option<f64> {
        let peers = self.qepcad.iter().chain(&self.cad2d).filter(|p| p.status != Status::Failed);
        let fastest = peers.map(|peer| peer.seconds).min_by(f64::total_cmp);
        fastest.filter(|&seconds| seconds >= LEAST_PEER_SECONDS)
    }

    fn ratio(&self) -> Option<f64> {
        ratio(self.peer_seconds()?, &self.ours)
    }

    /// What all threads do not finish, one thread does not either.
    fn one_thread_ratio(&self) -> Option<f64> {
        ratio(self.peer_seconds()?, self.one_thread.as_ref().unwrap_or(&self.ours))
    }

    fn qepcad_ratio(&self) -> Option<f64> {
        ratio(self.qepcad.as_ref().filter(|p| p.status != Status::Failed)?.seconds, &self.ours)
    }

    fn two_thread_gain(&self) -> Option<f64> {
        time_ratio(self.one_thread.as_ref()?, self.two_threads.as_ref()?)
    }

    fn is_long_example(&self) -> bool {
        matches!(example_number(&self.name), Some(10..=17))
    }

    fn is_in_speed_set(&self) -> bool {
        self.is_long_example() || self.name.starts_with("hard/")
    }

    fn cells(&self) -> [String; 11] {
        [
            self.name.clone(),
            count(&self.ours),
            time(&self.ours),
            time(&self.one_thread),
            number(self.two_thread_gain()),
            mebibytes(&self.ours),
            count(&self.qepcad),
            time(&self.qepcad),
            time(&self.cad2d),
            number(self.ratio()),
            number(self.one_thread_ratio()),
        ]
    }
}

/// Our time-outs count as the limit too, so that they lower the mean and do not drop out of it.
fn ratio(peer_seconds: f64, ours: &Sample) -> Option<f64> {
    (ours.status != Status::Failed).then(|| peer_seconds / ours.seconds)
}

fn summarise(rows: &[Row]) {
    let set = |label, member: fn(&Row) -> bool, ratio: fn(&Row) -> Option<f64>| {
        Ratios::new(label, rows.iter().filter(|r| member(r)).map(|r| (&*r.name, ratio(r))))
    };
    let is_long = |row: &Row| row.one_thread.as_ref().is_some_and(|one| one.seconds > 1.0);
    report::summary([
        set("speed set: peer / ours", Row::is_in_speed_set, Row::ratio),
        set("speed set: peer / ours on 1 thread", Row::is_in_speed_set, Row::one_thread_ratio),
        set("other problems: peer / ours", |row| !row.is_in_speed_set(), Row::ratio),
        set("other problems: on 1 thread", |row| !row.is_in_speed_set(), Row::one_thread_ratio),
        set("examples 10 to 17: qepcad / ours", Row::is_long_example, Row::qepcad_ratio),
        set("runs over 1 s: 1 thread / 2 threads", is_long, Row::two_thread_gain),
    ]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_peer_is_the_faster_one_that_does_not_fail() {
        let ratio = |qepcad, cad2d| {
            let (name, ours) = (String::new(), Sample::done(0.5));
            Row { name, ours, one_thread: None, two_threads: None, qepcad, cad2d }.ratio()
        };
        let done = |seconds| Some(Sample::done(seconds));
        let (timeout, failed) = (Some(Sample::timeout(60.0)), Some(Sample::done(1.0).failed("")));
        assert_eq!(ratio(timeout.clone(), None), Some(120.0));
        assert_eq!(ratio(timeout.clone(), done(3.0)), Some(6.0));
        assert_eq!(ratio(done(2.0), timeout), Some(4.0));
        assert_eq!(ratio(done(20.0), failed.clone()), Some(40.0));
        assert_eq!(ratio(failed, None), None);
        assert_eq!(ratio(done(5.0), done(0.09)), None);
    }
}
