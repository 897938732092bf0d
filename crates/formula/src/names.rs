//! Keeping the names of variables apart.

use hashbrown::{HashMap, HashSet};

/// Gives each later holder of a name a suffix, such as `x_2`, that no other name has.
pub(crate) fn make_distinct(names: &mut [String]) {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut last_suffix: HashMap<String, usize> = HashMap::new();
    for name in names {
        let Some(suffix) = last_suffix.get_mut(name) else {
            last_suffix.insert(name.clone(), 1);
            continue;
        };
        *name = loop {
            *suffix += 1;
            let candidate = format!("{name}_{suffix}");
            if taken.insert(candidate.clone()) {
                break candidate;
            }
        };
    }
}

/// Distinct names for at least `count` variables, with `x{v}` beyond the end of `names`.
pub(crate) fn complete<S: AsRef<str>>(names: &[S], count: usize) -> Vec<String> {
    let given = names.iter().map(|name| name.as_ref().to_owned());
    let mut all: Vec<String> = given.chain((names.len()..count).map(|v| format!("x{v}"))).collect();
    make_distinct(&mut all);
    all
}

const LEGEND: &str = "renamed:";

/// Replaces the names that a format forbids by letters and digits, and gives a legend such as
/// `renamed: x1=x_1 v=α`, from which [`restore`] gets them back.
pub(crate) fn legalise(names: &mut [String], is_legal: impl Fn(&str) -> bool) -> Option<String> {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let (mut legend, mut suffix) = (String::new(), 0);
    for name in names.iter_mut().filter(|name| !is_legal(name)) {
        let mut stem: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        let mut candidate = stem.clone();
        while !is_legal(&candidate) || !taken.insert(candidate.clone()) {
            suffix += 1;
            candidate = format!("{stem}v{suffix}");
        }
        legend += &format!(" {candidate}={}", name.chars().map(escape).collect::<String>());
        *name = candidate;
    }
    (!legend.is_empty()).then(|| format!("{LEGEND}{legend}"))
}

fn escape(c: char) -> String {
    if c.is_alphanumeric() || "_'!.".contains(c) {
        c.into()
    } else {
        format!("%{:x};", u32::from(c))
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut name = parts.next()?.to_owned();
    for part in parts {
        let (code, rest) = part.split_once(';')?;
        name.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        name += rest;
    }
    Some(name)
}

/// Undoes [`legalise`], if `comment` consists of its legend.
pub(crate) fn restore(names: &mut [String], comment: &str) {
    let content = comment.trim_start_matches(['[', ';', ' ']).trim_end_matches(']');
    let Some(legend) = content.strip_prefix(LEGEND) else { return };
    let original: HashMap<_, _> =
        legend.split_whitespace().filter_map(|p| p.split_once('=')).collect();
    for name in names.iter_mut() {
        if let Some(restored) = original.get(name.as_str()).and_then(|text| unescape(text)) {
            *name = restored;
        }
    }
    make_distinct(names);
}
