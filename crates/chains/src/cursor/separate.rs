//! Turning the boundaries of a cylinder into squarefree and pairwise coprime sections.
//!
//! The base is shrunk only until each boundary has a constant degree and number of distinct roots,
//! and each two have a gcd of constant degree. By Collins' theorem the roots then move continuously
//! on each connected component, and neither meet nor part. So any gcd among their divisors has one
//! degree on a whole component, and the degree at almost all points is the degree at all of them.

use cylindra_poly::{Interrupted, Var};

use super::{Cursor, Section};
use crate::table::{Id, Pair};

/// The roots that a boundary has in common with an earlier one.
struct Meeting {
    earlier: Id,
    /// The degree of their gcd.
    degree: u32,
    /// That degree, less the common roots that already have a section.
    unexplained: u32,
}

impl Cursor {
    /// Disjoint sections that cover the zeros of the boundaries in `v`.
    pub(super) fn separate(&mut self, v: Var) -> Result<Vec<Section>, Interrupted> {
        let mut boundaries = self.cylinders[v].boundaries.clone();
        // A simple boundary that divides a later one then serves as their gcd.
        boundaries.sort_by_key(|&id| (self.table.degree(id), self.table.poly(id).term_count()));
        let mut sections = Vec::new();
        for (i, &boundary) in boundaries.iter().enumerate() {
            self.table.control().spend(1 + i as u64 / 8)?;
            let mut meetings = Vec::new();
            for &earlier in &boundaries[..i] {
                let degree = self.constant_gcd_degree(Pair::Two(earlier, boundary))?;
                if degree > 0 {
                    meetings.push(Meeting { earlier, degree, unexplained: degree });
                }
            }
            self.split_shared(boundary, &mut meetings, &mut sections)?;
            for meeting in meetings.iter().filter(|meeting| meeting.unexplained > 0) {
                sections.extend(self.newly_shared(boundary, meeting, &sections)?);
            }
        }
        let shared = sections.len();
        for &boundary in &boundaries {
            sections.extend(self.unshared(boundary, &sections[..shared])?);
        }
        sections.reverse();
        Ok(sections)
    }

    /// Splits the roots of `boundary` off the sections that earlier boundaries share.
    fn split_shared(
        &mut self,
        boundary: Id,
        meetings: &mut [Meeting],
        sections: &mut Vec<Section>,
    ) -> Result<(), Interrupted> {
        for i in 0..sections.len() {
            let Section { equation, boundaries } = &sections[i];
            let may_meet = |&id: &Id| meetings.iter().any(|m| m.earlier == id && m.unexplained > 0);
            if !boundaries.iter().all(may_meet) {
                continue;
            }
            let degree = self.gcd_degree(Pair::Two(*equation, boundary))?;
            if degree == 0 {
                continue;
            }
            for meeting in meetings.iter_mut().filter(|m| boundaries.contains(&m.earlier)) {
                meeting.unexplained -= degree;
            }
            let (common, remaining) = self.split(*equation, boundary, degree)?;
            let boundaries = boundaries.clone();
            sections.extend(remaining.map(|equation| Section { equation, boundaries }));
            sections[i].equation = common;
            sections[i].boundaries.push(boundary);
        }
        Ok(())
    }

    /// The roots that `boundary` shares with one earlier boundary and no other.
    fn newly_shared(
        &mut self,
        boundary: Id,
        meeting: &Meeting,
        sections: &[Section],
    ) -> Result<Option<Section>, Interrupted> {
        let boundaries = vec![meeting.earlier, boundary];
        let gcd = self.gcd_of_degree(Pair::Two(meeting.earlier, boundary), meeting.degree)?;
        let found = sections.iter().filter(|s| boundaries.iter().all(|b| s.boundaries.contains(b)));
        let divisors = found.map(|section| section.equation).collect();
        let repeated = self.gcd_degree(Pair::Separant(gcd))?;
        let equation =
            self.other_roots(gcd, repeated, meeting.degree - meeting.unexplained, divisors)?;
        Ok(equation.map(|equation| Section { equation, boundaries }))
    }

    /// The roots that `boundary` shares with no other.
    fn unshared(
        &mut self,
        boundary: Id,
        shared: &[Section],
    ) -> Result<Option<Section>, Interrupted> {
        let repeated = self.constant_gcd_degree(Pair::Separant(boundary))?;
        let (mut divisors, mut taken) = (Vec::new(), 0);
        for section in shared.iter().filter(|section| section.boundaries.contains(&boundary)) {
            // Another boundary removes these roots just as well, and is often far smaller.
            let others = section.boundaries.iter().filter(|&&other| other != boundary);
            divisors.push(others.fold(section.equation, |a, &b| self.table.lighter(a, b)));
            taken += self.table.degree(section.equation);
        }
        let equation = self.other_roots(boundary, repeated, taken, divisors)?;
        Ok(equation.map(|equation| Section { equation, boundaries: vec![boundary] }))
    }

    /// A squarefree polynomial for the roots of `f` other than the `taken` distinct ones that it
    /// shares with `divisors`, if there are any. `repeated` is the degree of `gcd(f, f')`.
    fn other_roots(
        &mut self,
        f: Id,
        repeated: u32,
        taken: u32,
        mut divisors: Vec<Id>,
    ) -> Result<Option<Id>, Interrupted> {
        if repeated + taken == self.table.degree(f) {
            return Ok(None);
        }
        divisors.sort_unstable();
        divisors.dedup();
        // The separant leaves one copy of each root, and a divisor with that root removes it.
        if repeated > 0 {
            divisors.push(self.table.second(Pair::Separant(f)));
        }
        self.gcd_free_part(f, divisors, repeated + taken).map(Some)
    }
}
