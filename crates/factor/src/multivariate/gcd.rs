//! The gcd by lifting that of a univariate image (Moses and Yun, 1973), and contents.

use std::borrow::Cow;

use cylindra_poly::{Control, Integer, Interrupted, Poly, UniPoly, Var};

use super::image::{Point, gcd_degree_bounds};
use super::lift::Lifting;
use super::monomials::{degrees, has_lone_term, split_variables};
use crate::univariate;
use crate::yun::{Cofactors, Differential};

/// The primitive part of the gcd.
pub(crate) fn primitive_gcd(a: &Poly, b: &Poly, control: &Control) -> Result<Poly, Interrupted> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).primitive_part());
    }
    if a.level() == 0 || b.level() == 0 {
        return Ok(Poly::from(1));
    }
    if a.level() == b.level()
        && let Some(dense_a) = a.to_univariate()
        && let Some(dense_b) = b.to_univariate()
    {
        let gcd = univariate::primitive_gcd(&dense_a, &dense_b, control)?;
        return Ok(Poly::from_univariate(a.level() - 1, &gcd));
    }
    control.spend(1 + ((a.term_count() + b.term_count()) * a.level() / 64) as u64)?;
    let bounds = gcd_degree_bounds(a, b);
    if bounds.iter().all(|&bound| bound == 0) {
        return Ok(Poly::from(1));
    }
    for (divisor, multiple) in [(a, b), (b, a)] {
        if degrees(divisor) == bounds {
            let divisor = divisor.clone().primitive_part();
            if multiple.div_exact(&divisor).is_some() {
                return Ok(divisor);
            }
        }
    }
    let ((a_variables, a), (b_variables, b)) =
        (split_variables(a.clone()), split_variables(b.clone()));
    if a_variables.is_empty() && b_variables.is_empty() {
        return lifted_gcd(&a, &b, &bounds, control);
    }
    let shared = a_variables.iter().filter_map(|(variable, e)| {
        b_variables
            .iter()
            .find(|other| other.0 == *variable)
            .map(|other| variable.pow(other.1.min(*e)))
    });
    Ok(primitive_gcd(&a, &b, control)? * shared.product::<Poly>())
}

/// The primitive gcd, whose degrees are at most `bounds`. Some bound is positive.
fn lifted_gcd(a: &Poly, b: &Poly, bounds: &[u32], control: &Control) -> Result<Poly, Interrupted> {
    let x = (0..bounds.len()).max_by_key(|&v| bounds[v]).unwrap_or(0);
    let mut attempt = 0;
    let Cofactors { gcd, left, right } = loop {
        if let Some(common) = gcd_at_point(a, b, x, bounds, attempt, control)? {
            break common;
        }
        attempt += 1;
    };
    if bounds.iter().enumerate().all(|(v, &bound)| gcd.degree(v) == bound) {
        return Ok(gcd);
    }
    let coefficients = [left, right].iter().flat_map(|f| f.coefficients(x)).collect();
    Ok(gcd * gcd_of_all(coefficients, control)?)
}

/// A common divisor with the same degree in `x` as the gcd, unless the point is unlucky.
///
/// It has the degree of the gcd of two images, which is an upper bound.
fn gcd_at_point(
    a: &Poly,
    b: &Poly,
    x: Var,
    bounds: &[u32],
    attempt: usize,
    control: &Control,
) -> Result<Option<Cofactors<Poly>>, Interrupted> {
    let (small, large) = if a.term_count() <= b.term_count() { (a, b) } else { (b, a) };
    let point = Point::new(a.level().max(b.level()), attempt);
    let (Some(first), Some(second)) =
        (point.image(small, x, control)?, point.image(large, x, control)?)
    else {
        return Ok(None);
    };
    let scale = univariate::content(first.coefficients().iter().chain(second.coefficients()));
    let images = univariate::cofactors(first, second, control)?;
    if images.gcd.degree() == 0 {
        return Ok(Some(Cofactors {
            gcd: Poly::from(1),
            left: small.clone(),
            right: large.clone(),
        }));
    }
    if images.gcd.degree() > bounds[x] as usize {
        return Ok(None);
    }
    // Lifting needs a cofactor that is coprime to the gcd. Almost every combination has one.
    let is_coprime = |cofactor: &UniPoly| {
        univariate::primitive_gcd(&images.gcd, cofactor, control).map(|gcd| gcd.degree() == 0)
    };
    let multiple = if is_coprime(&images.left)? {
        Cow::Borrowed(small)
    } else if is_coprime(&images.right)? {
        Cow::Borrowed(large)
    } else {
        Cow::Owned(small.clone().scale(&Integer::from(point.values[x])) + large)
    };
    let divide = |g: &Poly| Some((small.div_exact(g)?, large.div_exact(g)?));
    let lifted =
        Lifting::new(&multiple, x, &point, bounds).lift(&images.gcd, &scale, divide, control)?;
    Ok(lifted.map(|(gcd, (left, right))| Cofactors { gcd, left, right }))
}

/// The primitive gcd of polynomials that are not all zero.
fn gcd_of_all(mut polys: Vec<Poly>, control: &Control) -> Result<Poly, Interrupted> {
    polys.sort_by_key(Poly::term_count);
    let mut gcd = Poly::zero();
    for p in polys.iter().filter(|p| !p.is_zero()) {
        gcd = primitive_gcd(&gcd, p, control)?;
        if gcd.level() == 0 {
            break;
        }
    }
    Ok(gcd)
}

fn quotient(f: Poly, divisor: &Poly) -> Poly {
    if divisor.level() == 0 { f } else { f.div_exact(divisor).expect("a gcd divides") }
}

/// The gcd of the coefficients of `f` in `x`, and the quotient by it. `f` is its own primitive part
/// and has no variable as a factor.
pub(super) fn split_content(
    f: Poly,
    x: Var,
    control: &Control,
) -> Result<(Poly, Poly), Interrupted> {
    let content =
        if has_lone_term(&f, x) { Poly::from(1) } else { gcd_of_all(f.coefficients(x), control)? };
    let primitive = quotient(f, &content);
    Ok((content, primitive))
}

pub(super) struct Sparse<'a> {
    pub(super) x: Var,
    pub(super) control: &'a Control,
}

impl Differential for Sparse<'_> {
    type Poly = Poly;

    fn is_constant(&self, p: &Poly) -> bool {
        p.level() == 0
    }

    fn derivative(&self, p: &Poly) -> Poly {
        p.derivative(self.x)
    }

    fn difference(&self, a: &Poly, b: &Poly) -> Poly {
        a - b
    }

    fn cofactors(&self, a: Poly, b: Poly) -> Result<Cofactors<Poly>, Interrupted> {
        let gcd = primitive_gcd(&a, &b, self.control)?;
        Ok(Cofactors { left: quotient(a, &gcd), right: quotient(b, &gcd), gcd })
    }
}
