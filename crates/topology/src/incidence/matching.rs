//! The limits of one factor's roots, where counting leaves no choice.
//!
//! Complex roots move continuously on the Riemann sphere, real ones keep their order, and the others
//! come in conjugate pairs. So the real roots that tend to a root of multiplicity `m` are consecutive,
//! and their multiplicities sum to at most `m`, with the parity of `m`. Infinity is a root whose
//! multiplicity is the loss of degree. The sum of those that go to plus infinity is odd exactly if
//! the factor has different signs on the top sectors of the two stacks.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::fibre::{Fibre, Zero};

pub(super) type Matching = SmallVec<[usize; 8]>;

/// The limit of each of `zeros`, if only one choice obeys the rules and stays within `range`.
pub(super) fn forced_limits(
    zeros: &[Zero],
    cell: &Fibre,
    facet: &Fibre,
    range: impl Fn(usize) -> RangeInclusive<usize>,
) -> Option<Matching> {
    let slot = zeros[0].slot;
    let (targets, lost) =
        (facet.zeros_of(slot), facet.lost_degrees[slot] - cell.lost_degrees[slot]);
    if lost == 0 && zeros.iter().map(|z| z.multiplicity).eq(targets.iter().map(|z| z.multiplicity))
    {
        // Every target is filled to its multiplicity, and so takes one root.
        return Some(targets.iter().map(|target| target.section).collect());
    }
    let up = u32::from(cell.stack.top_signs()[slot] != facet.stack.top_signs()[slot]);
    let down = (lost + up) % 2;
    let mut all = vec![Zero { slot, section: 0, multiplicity: lost - up }];
    all.extend(targets);
    all.push(Zero { slot, section: facet.section_count() + 1, multiplicity: lost - down });
    let ranges: Vec<_> = zeros.iter().map(|zero| range(zero.section)).collect();
    only_matching(zeros, &all, &ranges)
}

/// Counts the matchings by dynamic programming, and reads the matching back if there is just one.
fn only_matching(
    zeros: &[Zero],
    targets: &[Zero],
    ranges: &[RangeInclusive<usize>],
) -> Option<Matching> {
    // Each `start` such that a target can take the roots `start..end`.
    let starts = |target: Zero, end: usize| {
        let widen = move |&(start, sum): &(usize, u32)| {
            let start = start.checked_sub(1).filter(|&i| ranges[i].contains(&target.section))?;
            Some((start, sum + zeros[start].multiplicity))
                .filter(|run| run.1 <= target.multiplicity)
        };
        let runs = std::iter::successors(Some((end, 0)), widen);
        runs.filter(move |(_, sum)| sum % 2 == target.multiplicity % 2).map(|(start, _)| start)
    };
    // In how many ways the first `j` targets can take the first `i` roots, at `j * width + i`.
    let width = zeros.len() + 1;
    let mut ways = vec![0u8; (targets.len() + 1) * width];
    ways[0] = 1;
    for (j, &target) in targets.iter().enumerate() {
        for end in 0..width {
            let earlier = starts(target, end).map(|start| ways[j * width + start]);
            ways[(j + 1) * width + end] = earlier.fold(0, u8::saturating_add);
        }
    }
    if ways.last() != Some(&1) {
        return None;
    }
    let (mut matching, mut end) = (Matching::from_elem(0, zeros.len()), zeros.len());
    for (j, &target) in targets.iter().enumerate().rev() {
        let start = starts(target, end).find(|start| ways[j * width + start] > 0)?;
        matching[start..end].fill(target.section);
        end = start;
    }
    Some(matching)
}
