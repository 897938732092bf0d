//! The limited-memory BFGS method, with a line search that only shortens.

use std::collections::VecDeque;

use cylindra_poly::{Control, Interrupted};

use super::penalty::{Margins, Penalty};

const MEMORY: usize = 6;
const MOST_HALVINGS: usize = 30;
const SOLVED: f64 = 1e-22;

/// The descent ends when this many steps do not bring the penalty down to [`PROGRESS`] of itself.
const PATIENCE: usize = 25;
const PROGRESS: f64 = 0.9;

/// A step, the change of the gradient along it, and their scalar product.
struct Curvature(Vec<f64>, Vec<f64>, f64);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(a, b)| *a += factor * b);
}

fn moved(from: &[f64], factor: f64, direction: &[f64]) -> Vec<f64> {
    from.iter().zip(direction).map(|(a, b)| a + factor * b).collect()
}

/// The gradient times the estimate of the inverse Hessian (Nocedal 1980).
fn ascent(gradient: &[f64], history: &VecDeque<Curvature>) -> Vec<f64> {
    let (mut direction, mut shares) = (gradient.to_vec(), Vec::new());
    for Curvature(step, change, product) in history.iter().rev() {
        let share = dot(step, &direction) / product;
        add_multiple(&mut direction, -share, change);
        shares.push(share);
    }
    let scale = match history.back() {
        Some(Curvature(_, change, product)) => product / dot(change, change),
        None => 1.0 / dot(gradient, gradient).sqrt().max(1.0),
    };
    direction.iter_mut().for_each(|entry| *entry *= scale);
    for (Curvature(step, change, product), share) in history.iter().zip(shares.into_iter().rev()) {
        let correction = share - dot(change, &direction) / product;
        add_multiple(&mut direction, correction, step);
    }
    direction
}

/// Moves `point` downhill, and gives the penalty where it ends.
pub(super) fn minimise(
    penalty: &mut Penalty<'_>,
    margins: Margins,
    point: &mut Vec<f64>,
    control: &Control,
) -> Result<f64, Interrupted> {
    let mut value = penalty.at(point, margins);
    let (mut gradient, mut history) = (penalty.gradient(point), VecDeque::new());
    let (mut milestone, mut idle) = (value, 0);
    while value > SOLVED && idle < PATIENCE {
        let direction = ascent(&gradient, &history);
        let (slope, mut length, mut found) = (dot(&gradient, &direction), 1.0, None);
        for _ in 0..MOST_HALVINGS {
            control.spend(penalty.cost)?;
            let next = moved(point, -length, &direction);
            let reached = penalty.at(&next, margins);
            if reached < value - 1e-4 * length * slope {
                found = Some((next, reached));
                break;
            }
            length /= 2.0;
        }
        let Some((next, reached)) = found else { break };
        let next_gradient = penalty.gradient(&next);
        let (step, change) = (moved(&next, -1.0, point), moved(&next_gradient, -1.0, &gradient));
        let product = dot(&step, &change);
        if product > 0.0 {
            history.drain(..history.len().saturating_sub(MEMORY - 1));
            history.push_back(Curvature(step, change, product));
        } else {
            history.clear();
        }
        (*point, gradient, value) = (next, next_gradient, reached);
        (milestone, idle) =
            if value < PROGRESS * milestone { (value, 0) } else { (milestone, idle + 1) };
    }
    Ok(value)
}
