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
