//! Runs one process under a time limit, and measures its wall time and peak memory.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};
use wait4::Wait4;

use crate::record::Sample;

const START_UP_LIMIT: Duration = Duration::from_secs(60);
/// QEPCAD B prompts while Singular is still starting, which must not count as its time.
const HELPER_START_UP: Duration = Duration::from_millis(200);
const SIGNAL_LATENCY: Duration = Duration::from_millis(200);
/// Output beyond this is dropped, so that a peer that loops cannot fill the memory.
const OUTPUT_LIMIT: usize = 1 << 28;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Turns Ctrl-C into an error, so that a peer's helper processes are ended on the way out.
pub(crate) fn catch_signals() -> Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED))?;
    }
    Ok(())
}

/// What to do with a process.
#[derive(Clone, Copy)]
pub(crate) enum Mode<'a> {
    /// Time it from start to exit, and keep its output.
    Whole,
    /// The same, but drop its standard output.
    Discard,
    /// Send `input` once it prints `prompt`, and time it from there until it prints `end`.
    Dialogue { prompt: &'a str, input: &'a str, end: &'a str },
}

pub(crate) struct Run {
    /// A failure if the exit status is not 0, or if a dialogue did not reach its end.
    pub(crate) sample: Sample,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn run(command: &mut Command, mode: Mode<'_>, limit: Duration) -> Result<Run> {
    let is_dialogue = matches!(mode, Mode::Dialogue { .. });
    command.stdin(if is_dialogue { Stdio::piped() } else { Stdio::null() });
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    // On Linux a child's peak memory starts from its parent's. This resets ours to its current use.
    let _ = fs::write("/proc/self/clear_refs", "5");

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).context("no pipes")?;
    let (sender, events) = mpsc::channel();
    thread::scope(|scope| {
        let stdout = scope.spawn(move || read(stdout, mode, &sender));
        let stderr = scope.spawn(move || read(stderr, Mode::Whole, &mpsc::channel().0));
        let sample = supervise(child, mode, &events, start, limit)?;
        ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
        let [stdout, stderr] = [stdout, stderr].map(|text| text.join().expect("a reader panicked"));
        Ok(Run { sample, stdout, stderr })
    })
}

enum Event {
    Prompt,
    End(Instant),
    Closed,
    Deadline,
}

fn read(mut pipe: impl Read, mode: Mode<'_>, events: &Sender<Event>) -> String {
    let (mut text, mut buffer, mut prompted) = (Vec::new(), vec![0; 1 << 16], false);
    while let Ok(length @ 1..) = pipe.read(&mut buffer) {
        let (now, old_length) = (Instant::now(), text.len());
        if matches!(mode, Mode::Discard) || old_length > OUTPUT_LIMIT {
            continue;
        }
        text.extend(&buffer[..length]);
        let Mode::Dialogue { prompt, end, .. } = mode else { continue };
        let marker = if prompted { end } else { prompt }.as_bytes();
        let fresh = &text[old_length.saturating_sub(marker.len() - 1)..];
        if fresh.windows(marker.len()).any(|window| window == marker) {
            let _ = events.send(if prompted { Event::End(now) } else { Event::Prompt });
            prompted = true;
        }
    }
    let _ = events.send(Event::Closed);
    String::from_utf8_lossy(&text).into_owned()
}

/// Sleeps until an event wakes it. The timer serves only the deadline and signals.
fn next(events: &Receiver<Event>, deadline: Instant) -> Event {
    loop {
        let left = deadline.saturating_duration_since(Instant::now());
        if left.is_zero() || INTERRUPTED.load(Ordering::Relaxed) {
            return Event::Deadline;
        }
        match events.recv_timeout(left.min(SIGNAL_LATENCY)) {
            Ok(event) => return event,
            Err(RecvTimeoutError::Disconnected) => return Event::Closed,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

fn supervise(
    mut child: Child,
    mode: Mode<'_>,
    events: &Receiver<Event>,
    mut start: Instant,
    limit: Duration,
) -> Result<Sample> {
    let is_dialogue = matches!(mode, Mode::Dialogue { .. });
    let mut deadline = start + if is_dialogue { START_UP_LIMIT } else { limit };
    let (mut helpers, mut end) = (Vec::new(), None);
    let timed_out = loop {
        match next(events, deadline) {
            Event::Prompt => {
                // Once the peer has died, its helpers can no longer be found as its descendants.
                helpers = descendants(child.id());
                if !helpers.is_empty() {
                    thread::sleep(HELPER_START_UP);
                }
                start = Instant::now();
                deadline = start + limit;
                if let (Mode::Dialogue { input, .. }, Some(mut stdin)) = (mode, child.stdin.take())
                {
                    // A peer that stops reading has failed, and its output shows that.
                    let _ = stdin.write_all(input.as_bytes());
                }
            }
            Event::End(moment) => (end, deadline) = (Some(moment), moment + START_UP_LIMIT),
            Event::Closed => break false,
            Event::Deadline => {
                helpers.extend(descendants(child.id()));
                child.kill()?;
                break end.is_none();
            }
        }
    };
    let usage = child.wait4()?;
    let time = end.unwrap_or_else(Instant::now) - start;
    helpers.iter().for_each(Process::kill);

    let succeeded = if is_dialogue { end.is_some() } else { usage.status.success() };
    let sample = match (timed_out, succeeded) {
        (true, _) => Sample::timeout(limit.as_secs_f64()),
        (false, true) => Sample::done(time.as_secs_f64()),
        (false, false) => Sample::done(time.as_secs_f64()).failed(&usage.status.to_string()),
    };
    Ok(Sample { peak_bytes: Some(usage.rusage.maxrss), ..sample })
}

/// A process as Linux lists it. The start time tells it from a later one with the same id.
#[derive(Clone, Copy)]
struct Process {
    id: u32,
    parent: u32,
    started: u64,
}

impl Process {
    fn find(id: u32) -> Option<Process> {
        let stat = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        let (parent, started) = (fields.get(1)?.parse().ok()?, fields.get(19)?.parse().ok()?);
        Some(Process { id, parent, started })
    }

    fn kill(&self) {
        if Process::find(self.id).is_some_and(|now| now.started == self.started) {
            // It may have ended by itself in the meantime.
            let _ = Command::new("sh").arg("-c").arg(format!("kill -KILL {}", self.id)).output();
        }
    }
}

/// QEPCAD B starts Singular in a session of its own, which a signal to the group would miss.
fn descendants(ancestor: u32) -> Vec<Process> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let all: Vec<Process> = ids.filter_map(Process::find).collect();
    let (mut found, mut parents) = (Vec::new(), vec![ancestor]);
    while let Some(parent) = parents.pop() {
        for &process in all.iter().filter(|process| process.parent == parent) {
            found.push(process);
            parents.push(process.id);
        }
    }
    found
}

/// The value after the first `label` in `text`, up to white space.
pub(crate) fn value_after<T: std::str::FromStr>(text: &str, label: &str) -> Option<T> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::record::Status;

    fn shell(script: &str, mode: Mode<'_>, limit: f64) -> Run {
        run(Command::new("sh").args(["-c", script]), mode, Duration::from_secs_f64(limit)).unwrap()
    }

    #[test]
    fn the_exit_status_decides_a_whole_run() {
        let run = shell("echo cells built: 13 >&2", Mode::Whole, 30.0);
        assert_eq!(run.sample.status, Status::Done);
        assert_eq!(value_after(&run.stderr, "cells built:"), Some(13));
        assert_eq!(shell("exit 3", Mode::Whole, 30.0).sample.status, Status::Failed);
    }

    #[test]
    fn the_end_marker_decides_a_dialogue() {
        let dialogue = |input| Mode::Dialogue { prompt: "ready", input, end: "end" };
        assert_eq!(shell("echo ready; cat", dialogue("end"), 30.0).sample.status, Status::Done);
        assert_eq!(shell("echo ready; cat", dialogue("no"), 30.0).sample.status, Status::Failed);
    }

    #[test]
    fn a_time_out_ends_the_helpers() {
        // The helper holds the pipes open, so the run returns early only if it is ended.
        let start = Instant::now();
        let dialogue = Mode::Dialogue { prompt: "ready", input: "", end: "end" };
        let run = shell("sleep 60 & echo ready; wait", dialogue, 0.05);
        assert_eq!((run.sample.status, run.sample.seconds), (Status::Timeout, 0.05));
        assert!(start.elapsed() < Duration::from_secs(50));
    }
}
