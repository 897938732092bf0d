//! When to raise the precision, and when to ask exact arithmetic for the degree of a gcd.

use std::sync::Arc;

use cylindra_poly::{Interrupted, Poly};
use cylindra_roots::engine::{Failure, Level};

use super::{Context, Tier};
use crate::{Point, Prepared};

/// Bounds on the degree of the gcd of two polynomials over a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GcdDegree {
    pub least: u32,
    pub most: u32,
}

impl GcdDegree {
    pub const UNKNOWN: GcdDegree = GcdDegree { least: 0, most: u32::MAX };
    pub const ZERO: GcdDegree = GcdDegree { least: 0, most: 0 };
}

/// Two polynomials in the variable after a point's last, whose leading coefficients are not zero there.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) point: &'a Point,
    pub(super) f: &'a Prepared,
    pub(super) g: &'a Prepared,
}

impl Pair<'_> {
    fn degrees(&self) -> (u32, u32) {
        (self.f.degree(self.point.level()), self.g.degree(self.point.level()))
    }

    /// Whether the principal coefficients take only microseconds.
    fn is_small(&self) -> bool {
        let (m, n) = self.degrees();
        m + n <= 8 && self.f.term_count() * self.g.term_count() <= 300
    }

    /// The precision below which a failure is more likely cancellation than a larger gcd.
    fn patience(&self) -> i64 {
        let (m, n) = self.degrees();
        if self.is_small() { 0 } else { (16 * i64::from(m + n)).min(1024) }
    }
}

impl Context<'_> {
    /// Runs `attempt` at rising levels until it succeeds, with the true degree of the gcd in the end.
    ///
    /// `attempt` must succeed at a high enough level if `least` is the degree, and may only succeed
    /// with a certified answer. It lowers `most` if it certifies the degree. When `least` rises the
    /// levels start again, so the answer does not depend on when the exact tier was asked.
    pub(super) fn climb<T>(
        &self,
        pair: Pair<'_>,
        mut degree: GcdDegree,
        mut attempt: impl FnMut(&mut GcdDegree, Level) -> Result<T, Failure>,
    ) -> Result<T, Interrupted> {
        let (m, n) = pair.degrees();
        degree.most = degree.most.min(m).min(n);
        let mut level = Level::DOUBLE;
        loop {
            match attempt(&mut degree, level) {
                Ok(answer) => return Ok(answer),
                Err(Failure::Interrupted(reason)) => return Err(reason),
                Err(Failure::Imprecise) => {}
            }
            if degree.least < degree.most && level.bits() >= pair.patience() {
                let (guess, exact) = (degree.least, self.exact_gcd_degree(pair, degree)?);
                degree = GcdDegree { least: exact, most: exact };
                if exact > guess {
                    level = Level::DOUBLE;
                    continue;
                }
            }
            level = level.next();
            self.note(Tier::Multiprecision);
            self.control.spend(level.cost((m * n) as usize))?;
        }
    }

    /// The first `j` whose principal subresultant coefficient does not vanish at the point.
    fn exact_gcd_degree(&self, pair: Pair<'_>, degree: GcdDegree) -> Result<u32, Interrupted> {
        self.note(Tier::Exact);
        let candidates = degree.least..degree.most;
        let Some(general) = self.general_principal_coefficients(pair, degree)? else {
            let [f, g] = [pair.f, pair.g].map(|poly| self.reduce(pair.point, (**poly).clone()));
            return self.special_gcd_degree(pair.point, &f?, &g?, degree);
        };
        for j in candidates {
            if !self.is_zero(pair.point, &general[j as usize])? {
                return Ok(j);
            }
        }
        Ok(degree.most)
    }

    /// The principal coefficients in all variables, which every point shares, if they are worth it.
    fn general_principal_coefficients(
        &self,
        pair: Pair<'_>,
        degree: GcdDegree,
    ) -> Result<Option<Arc<[Prepared]>>, Interrupted> {
        let memo = pair.f.with_pair_memo(pair.g, |memo| {
            memo.requests = memo.requests.saturating_add(1);
            memo.clone()
        });
        // A positive lower bound comes from a projection, which could afford the resultant.
        let affordable =
            pair.is_small() || pair.point.level() == 1 || (degree.least > 0 && memo.requests > 4);
        if memo.principal_coefficients.is_some() || !affordable {
            return Ok(memo.principal_coefficients);
        }
        let all = cylindra_resultant::principal_coefficients(
            pair.f,
            pair.g,
            pair.point.level(),
            self.control,
        )?;
        let all: Arc<[Prepared]> = all.into_iter().map(Prepared::new).collect();
        pair.f.with_pair_memo(pair.g, |memo| memo.principal_coefficients = Some(all.clone()));
        Ok(Some(all))
    }

    fn special_gcd_degree(
        &self,
        point: &Point,
        f: &Poly,
        g: &Poly,
        degree: GcdDegree,
    ) -> Result<u32, Interrupted> {
        if let (Some(f), Some(g)) = (f.to_univariate(), g.to_univariate()) {
            return Ok(cylindra_factor::gcd_univariate(&f, &g, self.control)?.degree() as u32);
        }
        let all = cylindra_resultant::principal_coefficients(f, g, point.level(), self.control)?;
        for (j, coefficient) in (0..degree.most).zip(all).skip(degree.least as usize) {
            if !self.is_zero_once(point, coefficient)? {
                return Ok(j);
            }
        }
        Ok(degree.most)
    }
}
