//! Compares our measurements with those of a saved run.

use std::collections::BTreeSet;

use crate::record::{Key, Record, Sample};
use crate::report::{self, Ratios, count, mebibytes, number, time, time_ratio};

/// Times closer than this factor are taken for noise.
const NOISE: f64 = 1.1;

pub(crate) fn print(earlier: &Record, now: &Record) {
    let pairs: Vec<(&Key, &Sample, &Sample)> =
        now.iter().filter_map(|(key, new)| Some((key, earlier.get(key)?, new))).collect();
    let changed: Vec<_> = pairs.iter().filter(|(_, old, new)| differ(old, new)).collect();
    println!("\n## Compared with the saved run\n");
    println!("Measurements in both runs: {}. Changed: {}.", pairs.len(), changed.len());
    if !changed.is_empty() {
        let rows = changed.iter().map(|&&(key, old, new)| {
            [
                format!("{}, {}, {}", key.suite, key.problem, key.subject),
                time(old),
                time(new),
                number(time_ratio(old, new)),
                format!("{} to {}", count(old), count(new)),
                format!("{} to {}", mebibytes(old), mebibytes(new)),
            ]
        });
        report::table(["measurement", "saved", "now", "speed-up", "count", "MiB"], rows);
    }
    let groups: BTreeSet<_> = pairs.iter().map(|(key, ..)| (&key.suite, &key.subject)).collect();
    report::summary(groups.into_iter().map(|group| {
        let members = pairs.iter().filter(|(key, ..)| (&key.suite, &key.subject) == group);
        let ratios = members.map(|(key, old, new)| (&*key.problem, time_ratio(old, new)));
        Ratios::new(&format!("speed-up of {}, {}", group.0, group.1), ratios)
    }));
}

fn differ(old: &Sample, new: &Sample) -> bool {
    (old.status, old.count, &old.note) != (new.status, new.count, &new.note)
        || time_ratio(old, new).is_some_and(|ratio| ratio.max(1.0 / ratio) > NOISE)
}
