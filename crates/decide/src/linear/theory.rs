//! The simplex method as the SAT solver sees it.

use batsat::{Callbacks, Lit, Theory, TheoryArg};
use cylindra_poly::Control;
use hashbrown::HashMap;

use super::simplex::{Bound, Conflict, Simplex};

/// Stops the SAT solver when the control says so.
#[derive(Default)]
pub(super) struct Stop(pub(super) Control);

impl Callbacks for Stop {
    fn stop(&self) -> bool {
        self.0.check().is_err()
    }
}

#[derive(Default)]
pub(super) struct Arithmetic {
    pub(super) simplex: Simplex,
    /// Only for the literals that the goal has. It is monotone in them, so the others need not hold.
    pub(super) bounds: HashMap<Lit, Bound>,
    pub(super) control: Control,
    /// How much of the SAT solver's trail has been turned into bounds.
    seen: usize,
    /// `seen` and the number of bounds where each decision level began.
    levels: Vec<(usize, usize)>,
}

impl Arithmetic {
    /// An interruption passes for success, so the caller must ask the control before it trusts that.
    fn conflict(&mut self, trail: &[Lit]) -> Option<Conflict> {
        let mut work = 4;
        while let Some(literal) = trail.get(self.seen) {
            match self.bounds.get(literal).map_or(Ok(0), |bound| self.simplex.restrict(bound)) {
                Ok(rows) => work += 1 + 2 * rows as u64,
                Err(conflict) => return Some(conflict),
            }
            self.seen += 1;
        }
        self.control.spend(work / 4).ok()?;
        self.simplex.check(&self.control).ok()?
    }
}

impl Theory for Arithmetic {
    fn partial_check(&mut self, solver: &mut TheoryArg<'_>) {
        if let Some(conflict) = self.conflict(solver.model()) {
            let clause: Vec<Lit> = conflict.into_iter().map(|literal| !literal).collect();
            solver.raise_conflict(&clause, false);
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg<'_>) {
        self.partial_check(solver);
    }

    fn create_level(&mut self) {
        self.levels.push((self.seen, self.simplex.bound_count()));
    }

    fn pop_levels(&mut self, count: usize) {
        if let Some((seen, bounds)) = self.levels.drain(self.levels.len() - count..).next() {
            self.seen = seen;
            self.simplex.relax(bounds);
        }
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        unreachable!("nothing is propagated")
    }
}
