//! The attempts at one block of quantifiers: several variable orders, under growing budgets.

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted};
use cylindra_projection::FactorTable;

use super::FIRST_BUDGET;
use super::sites::Site;
use crate::arrange::Arranged;
use crate::budget::within;
use crate::describe::{Request, describe};
use crate::error::interruption;
use crate::local::Search;
use crate::{Options, Statistics};

const ORDERS: u64 = 10;

enum Route {
    /// A search in the order of this variant. The table keeps its resultants for the next attempt.
    Search { variant: u64, table: FactorTable },
    /// The decision procedure, for a block without free variables.
    Decide,
}

struct Lane {
    route: Route,
    /// The lane gets a share of the work that is inverse to this.
    weight: u64,
    /// The work so far, which is also the next budget.
    work: u64,
    /// The formula as the lane has it, to recognise a lane that repeats it.
    arranged: Option<Formula>,
}

pub(super) struct Attempts {
    lanes: Vec<Lane>,
    pub(super) work: u64,
}

impl Attempts {
    pub(super) fn new(block: &Formula, options: &Options) -> Attempts {
        let search =
            |variant| (Route::Search { variant, table: FactorTable::new() }, 2 + variant * variant);
        let decide = (block.level() == 0 && options.preprocess).then_some((Route::Decide, 2));
        let lane = |(route, weight)| Lane { route, weight, work: FIRST_BUDGET, arranged: None };
        Attempts { lanes: (0..ORDERS).map(search).chain(decide).map(lane).collect(), work: 0 }
    }

    /// Makes the attempt whose turn it is. Gives the block's value if it succeeds, and the work.
    pub(super) fn next(
        &mut self,
        site: &Site,
        options: &Options,
        statistics: &mut Statistics,
    ) -> Result<(Option<Formula>, u64), Interrupted> {
        let turn = |&i: &usize| self.lanes[i].work.saturating_mul(self.lanes[i].weight);
        let chosen = (0..self.lanes.len()).min_by_key(turn).expect("one lane is always left");
        let mut lane = self.lanes.remove(chosen);
        let mut is_repeat = false;
        let (value, work) = within(&options.control, lane.work, |control| match &mut lane.route {
            Route::Decide => {
                let truth = crate::decide(&site.block, control).map_err(interruption)?;
                statistics.blocks_decided += 1;
                Ok(Some(Formula::constant(truth)))
            }
            Route::Search { variant, table } => {
                let order = Arranged::new(&site.block, *variant, control)?;
                lane.arranged = Some(order.formula.clone());
                is_repeat = self.lanes.iter().any(|other| other.arranged == lane.arranged);
                if is_repeat {
                    return Ok(None);
                }
                tracing::trace!(variant, formula = ?order.formula, "search");
                let value = search(site, &order, table, options, control)?;
                statistics.blocks_decomposed += 1;
                Ok(Some(value))
            }
        })?;
        tracing::debug!(
            lane = lane.weight,
            work,
            solved = matches!(value, Some(Some(_))),
            "attempt"
        );
        statistics.attempts_given_up += u64::from(value.is_none());
        (lane.work, self.work) = (lane.work.saturating_add(work), self.work.saturating_add(work));
        if !is_repeat {
            self.lanes.insert(chosen, lane);
        }
        Ok((value.flatten(), work))
    }
}

fn search(
    site: &Site,
    order: &Arranged,
    table: &mut FactorTable,
    options: &Options,
    control: &Control,
) -> Result<Formula, Interrupted> {
    let care = &order.inward(&site.care);
    let goal = Formula::and([care.clone(), order.formula.clone()]);
    let set = &Search::new(&goal, table, options.constraints, control)?.set()?;
    tracing::debug!(atoms = set.atom_count(), work = control.work_done(), "decomposed");
    let extended = options.extended && !site.is_nested;
    Ok(order.outward(&describe(&Request { set, care, extended }, table, control)?))
}
