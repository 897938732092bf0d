//! Turning the boundaries of a cylinder into squarefree and pairwise coprime sections.
//!
//! The base is shrunk only until each boundary has a constant degree and number of distinct roots,
//! and each two have a gcd of constant degree. By Collins' theorem the roots then move continuously
//! on each connected component, and neither meet nor part. So any gcd among their divisors has one
//! degree on a whole component, and the degree at almost all points is the degree at all of them.

use cylindra_poly::{Interrupted, Var};
use hashbrown::HashMap;

use super::{Cursor, Section};
use crate::table::{Id, Pair};

impl Cursor {
    /// Disjoint sections that cover the zeros of the boundaries in `v`, the simplest last.
    pub(super) fn separate(&mut self, v: Var) -> Result<Vec<Section>, Interrupted> {
        let mut boundaries = self.cylinders[v].boundaries.clone();
        // A simple boundary that divides a later one then serves as their gcd.
        boundaries.sort_by_key(|&id| (self.table.degree(id), self.table.poly(id).term_count()));
        let mut sections = Vec::new();
        for (i, &boundary) in boundaries.iter().enumerate() {
            self.table.control().spend(1 + i as u64 / 8)?;
            let mut shared = HashMap::new();
            for &earlier in &boundaries[..i] {
                let degree = self.constant_gcd_degree(Pair::Two(earlier, boundary))?;
                if degree > 0 {
                    shared.insert(earlier, degree);
                }
            }
            self.add_boundary(boundary, shared, &mut sections)?;
        }
        sections.reverse();
        Ok(sections)
    }

    /// Refines `sections` by `boundary`. `shared` bounds the roots that it has in common with each
    /// earlier boundary and that are still to be found.
    fn add_boundary(
        &mut self,
        boundary: Id,
        mut shared: HashMap<Id, u32>,
        sections: &mut Vec<Section>,
    ) -> Result<(), Interrupted> {
        let repeated = self.constant_gcd_degree(Pair::Separant(boundary))?;
        let mut new_roots = self.table.degree(boundary) - repeated;
        let mut known = Vec::new();
        for i in 0..sections.len() {
            let may_share = |other| shared.get(other).is_some_and(|&roots| roots > 0);
            if new_roots == 0 || !sections[i].boundaries.iter().all(may_share) {
                continue;
            }
            let pair = Pair::Two(sections[i].equation, boundary);
            let degree = self.gcd_degree(pair)?;
            if degree == 0 {
                continue;
            }
            let common = self.gcd_of_degree(pair, degree)?;
            let other = self.cofactor(sections[i].equation, common)?;
            if other != Id::ONE {
                sections.push(Section { equation: other, ..sections[i].clone() });
            }
            for earlier in &sections[i].boundaries {
                shared.entry(*earlier).and_modify(|roots| *roots -= degree);
            }
            sections[i].equation = common;
            sections[i].boundaries.push(boundary);
            new_roots -= degree;
            known.push(common);
        }
        if new_roots > 0 {
            known.push(self.gcd_of_degree(Pair::Separant(boundary), repeated)?);
            let equation = known.into_iter().try_fold(boundary, |f, g| self.cofactor(f, g))?;
            sections.push(Section { equation, boundaries: vec![boundary] });
        }
        Ok(())
    }
}
