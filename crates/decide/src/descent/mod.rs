//! Guessing a solution in floating point, for the exact search to follow.
//!
//! The guess proves nothing. It only tells the search which values to prefer, and the search meets
//! each equation with an exact root near the guess.

mod minimise;
mod penalty;

use cylindra_poly::{Control, Interrupted, Rational, Var};
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::circuit::Circuit;
use crate::order::{Order, scramble};
use crate::portfolio::{Attempt, Method};
use crate::search::{Search, nearest_double};
use crate::statistics::Statistics;
use minimise::minimise;
use penalty::{Margins, Penalty};

/// Taken in turn. Weak inequalities may hold only as equations, and then cannot have a margin.
const MARGINS: [Margins; 4] = [
    Margins { strict: 1e-2, weak: 1e-2 },
    Margins { strict: 1e-4, weak: 1e-4 },
    Margins { strict: 1e-1, weak: 0.0 },
    Margins { strict: 1e-4, weak: 1e-4 },
];

/// How far each coordinate may move to become a simple fraction: the coarsest that fits is taken.
const TOLERANCES: [f64; 5] = [0.3, 3e-2, 1e-3, 1e-5, 1e-8];

/// The search may follow a guess for the work of this many evaluations of the penalty.
const EFFORT: u64 = 2000;

pub(crate) struct Descent<'a> {
    circuit: &'a Circuit,
    fresh: Var,
    penalty: Penalty<'a>,
    search: Option<Search>,
    starts: usize,
    random: u64,
}

impl<'a> Descent<'a> {
    pub(crate) fn new(circuit: &'a Circuit, fresh: Var) -> Descent<'a> {
        Descent {
            circuit,
            fresh,
            penalty: Penalty::new(circuit),
            search: None,
            starts: 0,
            random: 0,
        }
    }

    /// A point near the origin. Many goals ask for positive values, so some points have no others.
    fn next_start(&mut self) -> Vec<f64> {
        let (low, width) =
            [(-1.0, 2.0), (0.0, 2.0), (-0.5, 1.0), (-1.0, 2.0), (-4.0, 8.0)][self.starts % 5];
        let draw = |_| {
            self.random = scramble(self.random);
            low + width * f64::from(self.random as u32) / f64::from(u32::MAX)
        };
        self.circuit.variables.iter().map(draw).collect()
    }

    /// Simple fractions near `point`, if they nearly solve the goal.
    fn round(
        &mut self,
        point: &[f64],
        margins: Margins,
        control: &Control,
    ) -> Result<Option<Vec<Rational>>, Interrupted> {
        let halved = Margins { strict: margins.strict / 2.0, weak: 0.0 };
        let is_near = |penalty: f64| penalty < 1e-6 * margins.strict * margins.strict;
        if !is_near(self.penalty.at(point, halved)) {
            return Ok(None);
        }
        for tolerance in TOLERANCES {
            control.spend(self.penalty.cost + 3 * point.len() as u64)?;
            let Some(simple): Option<Vec<_>> =
                point.iter().map(|&x| simplest(x, tolerance)).collect()
            else {
                break;
            };
            let doubles: Vec<f64> = simple.iter().map(nearest_double).collect();
            if is_near(self.penalty.at(&doubles, halved)) {
                return Ok(Some(simple));
            }
        }
        Ok(None)
    }

    fn follow(
        &mut self,
        guess: Vec<Rational>,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Attempt, Interrupted> {
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Search::new(
                self.circuit.goal(),
                Order::Triangular,
                self.fresh,
                control,
            )?),
        };
        search.prefer(&self.circuit.variables.iter().copied().zip(guess).collect());
        search.run(statistics, &control.with_work_limit(EFFORT * self.penalty.cost))
    }
}

fn simplest(x: f64, tolerance: f64) -> Option<Rational> {
    let [low, high] = [x - tolerance, x + tolerance].map(|end| Rational::try_from(end).ok());
    Some(Rational::simplest_rational_in_closed_interval(&low?, &high?))
}

impl Method for Descent<'_> {
    fn run(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Attempt, Interrupted> {
        loop {
            control.spend(self.penalty.cost)?;
            let (margins, mut point) = (MARGINS[self.starts % MARGINS.len()], self.next_start());
            self.starts += 1;
            let reached = minimise(&mut self.penalty, margins, &mut point, control)?;
            let guess = self.round(&point, margins, control)?;
            tracing::trace!(reached, is_near = guess.is_some(), "descent");
            if let Some(guess) = guess
                && let Ok(answer) = self.follow(guess, statistics, control)
            {
                return Ok(answer);
            }
        }
    }
}
