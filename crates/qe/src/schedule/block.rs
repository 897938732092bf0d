//! The attempts at one block of quantifiers: several routes, under growing budgets.

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted};
use cylindra_projection::FactorTable;

use super::FIRST_BUDGET;
use super::generic::Generic;
use super::sites::Site;
use crate::arrange::{AS_GIVEN, Arranged};
use crate::budget::within;
use crate::describe::Description;
use crate::error::interruption;
use crate::local::Search;
use crate::{Options, Statistics};

const ORDERS: u64 = 10;

/// A route that has its set, and lacks only the description, gets this much more for its turn.
const NEARLY_DONE: u64 = 6;

/// A decomposition in one order. It keeps what an interrupted attempt has found.
struct Decomposition {
    variant: u64,
    /// The block with generic coefficients, if that is what is decomposed.
    generic: Option<Generic>,
    order: Option<Arranged>,
    table: FactorTable,
    /// With the care that it was begun for, and whether it may have root atoms.
    description: Option<((Formula, bool), Description)>,
}

struct Lane {
    /// Without one, the block has no free variable and goes to the decision procedure.
    decomposition: Option<Decomposition>,
    /// The lane gets a share of the work that is inverse to this.
    weight: u64,
    /// The work so far, which is also the next budget.
    work: u64,
}

impl Lane {
    fn order(&self) -> Option<&Arranged> {
        self.decomposition.as_ref()?.order.as_ref()
    }
}

pub(super) struct Attempts {
    lanes: Vec<Lane>,
    pub(super) work: u64,
}

impl Attempts {
    pub(super) fn new(block: &Formula, options: &Options) -> Attempts {
        let lane = |decomposition, weight| Lane { decomposition, weight, work: FIRST_BUDGET };
        let route = |variant, generic| {
            let table = FactorTable::new();
            Some(Decomposition { variant, generic, order: None, table, description: None })
        };
        let mut lanes: Vec<Lane> = (0..ORDERS).map(|i| lane(route(i, None), 2 + i * i)).collect();
        if options.preprocess {
            lanes.extend((block.level() == 0).then(|| lane(None, 2)));
            lanes.extend(Generic::of(block).map(|generic| lane(route(AS_GIVEN, Some(generic)), 1)));
        }
        Attempts { lanes, work: 0 }
    }

    /// Makes the attempt whose turn it is. Gives the block's value if it succeeds, and the charge.
    pub(super) fn next(
        &mut self,
        site: &Site,
        options: &Options,
        statistics: &mut Statistics,
    ) -> Result<(Option<Formula>, u64), Interrupted> {
        let turn = |&i: &usize| self.lanes[i].work.saturating_mul(self.lanes[i].weight);
        let chosen = (0..self.lanes.len()).min_by_key(turn).expect("one lane is always left");
        let mut lane = self.lanes.remove(chosen);
        let has_set = lane.decomposition.as_ref().is_some_and(|route| route.description.is_some());
        let bonus = if has_set { NEARLY_DONE } else { 1 };
        let attempt = |control: &Control| match &mut lane.decomposition {
            Some(route) => route.advance(site, &self.lanes, options, control),
            None => {
                let truth = crate::decide(&site.block, control).map_err(interruption)?;
                Ok(Some(Formula::constant(truth)))
            }
        };
        let (outcome, work) = within(&options.control, lane.work.saturating_mul(bonus), attempt)?;
        let variant = lane.decomposition.as_ref().map(|route| route.variant);
        tracing::debug!(variant, work, has_set, finished = outcome.is_some(), "attempt");
        let charge = work / bonus;
        (lane.work, self.work) =
            (lane.work.saturating_add(charge), self.work.saturating_add(charge));
        match outcome {
            Some(Some(_)) if variant.is_some() => statistics.blocks_decomposed += 1,
            Some(Some(_)) => statistics.blocks_decided += 1,
            Some(None) => {}
            None => {
                statistics.attempts_given_up += 1;
                self.lanes.insert(chosen, lane);
            }
        }
        Ok((outcome.flatten(), charge))
    }
}

impl Decomposition {
    /// The value of the block, or `None` if another lane has the same order.
    fn advance(
        &mut self,
        site: &Site,
        others: &[Lane],
        options: &Options,
        control: &Control,
    ) -> Result<Option<Formula>, Interrupted> {
        let (block, care) = match &self.generic {
            Some(generic) => (&generic.block, Formula::constant(true)),
            None => (&site.block, site.care.clone()),
        };
        let order = match &mut self.order {
            Some(order) => order,
            unset => unset.insert(Arranged::new(block, self.variant, control)?),
        };
        if others.iter().filter_map(Lane::order).any(|other| other.formula == order.formula) {
            return Ok(None);
        }
        let allows_roots = options.extended && !site.is_nested && self.generic.is_none();
        let description = match &mut self.description {
            Some((begun_for, description)) if *begun_for == (care.clone(), allows_roots) => {
                description
            }
            other => {
                tracing::trace!(formula = ?order.formula, "search");
                let inner_care = order.inward(&care);
                let goal = Formula::and([inner_care.clone(), order.formula.clone()]);
                let set =
                    Search::new(&goal, &mut self.table, options.constraints, control)?.set()?;
                &mut other
                    .insert(((care, allows_roots), Description::new(set, inner_care, allows_roots)))
                    .1
            }
        };
        let answer = order.outward(&description.finish(&mut self.table, control)?);
        Ok(Some(match &self.generic {
            Some(generic) => generic.specialise(&answer, control)?,
            None => answer,
        }))
    }
}
