//! The commands after the formula. QEPCAD B accepts any unambiguous start of a name.

use crate::Formula;
use crate::error::{Fault, Parsed, cite, is_line_end};
use crate::read::infix::{LineEnds, Parser, is_blank};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Assumes,
    Ends,
    /// Chooses a method, prints something, or settles for less than the exact answer.
    Steers,
    /// Leaves some cells undecided.
    Selects,
    /// Guesses the truth of undecided cells from their neighbours.
    Guesses,
    ChangesAnswer,
}

const COMMANDS: &[(Effect, &str)] = &[
    (Effect::Assumes, "assume"),
    (Effect::Ends, "finish quit"),
    (
        Effect::Steers,
        "adj-test-1 afupbri alg-rr approx-precision cell-choice-bound cell-choice-free ch-pivot \
         eqn-const-list eqn-const-poly fast-cell-choice full-cad go help hoon-sol-ccad-nid \
         hoon-sol-nid implicant-generation ipfzt limit-entry-db manual-choose-cell \
         measure-zero-error p-2d-cad pdq proj-operator prop-eqn-const rational-sample rem-pf \
         rem-pj res-alg search-cells-cond simple-cad-info simplifier solution-extension step \
         trace-alg trace-data track-unsat-core triv-convert use-db use-selected-cells-cond \
         verbose whatis",
    ),
    (Effect::Selects, "selected-cells-cond"),
    (Effect::Guesses, "tvc1ds tvc2d"),
    (
        Effect::ChangesAnswer,
        "boundary2d closure2d continue exprop negate-truth-values passline replace-with-simple \
         set-kth-section set-truth-value tv-lim-inf tv-lim-sup tvff univprop vertical-fill-2d",
    ),
];

/// The effect of every command that starts with `word`, if they agree.
fn effect(word: &str) -> Option<Effect> {
    if word.starts_with("d-") {
        return Some(Effect::Steers);
    }
    let matching =
        COMMANDS.iter().filter(|row| row.1.split(' ').any(|name| name.starts_with(word)));
    let effects: Vec<Effect> = matching.map(|row| row.0).collect();
    (effects.len() == 1).then(|| effects[0])
}

/// The words of the input, one at a time.
struct Words<'a> {
    text: &'a str,
    at: usize,
    /// In a saved session only the line after a prompt is input.
    is_session: bool,
}

impl<'a> Words<'a> {
    /// The next word, its place, and whether it is the first of its line.
    fn next(&mut self) -> Option<(&'a str, usize, bool)> {
        loop {
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            let mut start = self.text.len() - rest.len();
            let starts_line = self.text[self.at..start].contains(is_line_end);
            if self.is_session && starts_line {
                let prompt = start + rest.find("Before ")?;
                let after = self.text[prompt..].split_once('>')?.1.trim_start_matches(is_blank);
                start = self.text.len() - after.len();
            }
            let rest = &self.text[start..];
            let first = rest.chars().next()?;
            let is_end = |c| if first == '#' { is_line_end(c) } else { is_blank(c) || c == '[' };
            let tail = &rest[first.len_utf8()..];
            self.at = start + first.len_utf8() + tail.find(is_end).unwrap_or(tail.len());
            if first != '#' {
                return Some((&self.text[start..self.at], start, starts_line));
            }
        }
    }
}

/// The assumption, and a note on what was skipped.
pub(super) fn read(
    parser: &mut Parser<'_>,
    is_session: bool,
) -> Parsed<(Option<Formula>, Vec<String>)> {
    let mut words = Words { text: parser.text(), at: parser.previous.end(), is_session };
    let (mut assumptions, mut skipped, mut has_selected) = (Vec::new(), Vec::new(), false);
    while let Some((word, at, starts_line)) = words.next() {
        // Arguments are letters, numbers and brackets, or follow a command on its line.
        let may_be_command = word.len() > 1 && word.starts_with(|c: char| c.is_alphabetic());
        match effect(&word.to_ascii_lowercase()) {
            _ if !may_be_command => {}
            Some(Effect::Ends) => break,
            Some(Effect::Assumes) => {
                parser.seek(words.at);
                assumptions.push(parser.formula(LineEnds::Separate)?);
                words.at = parser.previous.end();
            }
            Some(effect @ (Effect::Steers | Effect::Selects | Effect::Guesses))
                if effect != Effect::Guesses || has_selected =>
            {
                has_selected |= effect == Effect::Selects;
                if word != "go" && skipped.len() < 32 && !skipped.contains(&word) {
                    skipped.push(word);
                }
            }
            Some(_) => {
                let what = format!("the command {}, which would change the answer,", cite(word));
                return Err(Fault::unsupported(at, &what));
            }
            None if starts_line => {
                return Err(Fault::new(at, format!("{} is not a QEPCAD B command", cite(word))));
            }
            None => {}
        }
    }
    let list: Vec<String> = skipped.iter().map(|word| cite(word)).collect();
    let note =
        format!("skipped what only steers QEPCAD B, as the answer is exact: {}", list.join(", "));
    let assumption = (!assumptions.is_empty()).then(|| Formula::and(assumptions));
    Ok((assumption, Vec::from_iter((!list.is_empty()).then_some(note))))
}
