//! A polynomial compiled to nested Horner form, for evaluation on balls.

use std::borrow::Cow;
use std::ops::Range;

use cylindra_poly::{Poly, Var};
use cylindra_roots::engine::{Ball, Balls, Level};

/// A step of a stack machine. The integer coefficients are consumed in term order.
#[derive(Clone, Copy)]
enum Step {
    /// Sets the value aside, and starts a new one with the next integer.
    Start,
    /// `value = value * x^power + next integer`.
    AddInteger { x: u32, power: u32 },
    /// `value = set aside * x^power + value`.
    AddEarlier { x: u32, power: u32 },
    /// `value = value * x^power`.
    Scale { x: u32, power: u32 },
}

pub(crate) struct Horner {
    /// The power of the main variable, and the steps that give its coefficient; from the top down.
    coefficients: Vec<(usize, Range<usize>)>,
    steps: Vec<Step>,
}

impl Horner {
    pub(crate) fn new(poly: &Poly) -> Horner {
        let monomials: Vec<&[u32]> = poly.terms().map(|term| term.0).collect();
        let mut program =
            Horner { coefficients: Vec::new(), steps: Vec::with_capacity(monomials.len() * 2) };
        let main = poly.main_variable();
        let power = |monomial: &[u32]| main.map_or(0, |v| monomial[v] as usize);
        for group in monomials.chunk_by(|a, b| power(a) == power(b)) {
            let first = program.steps.len();
            program.compile(group, main.unwrap_or(0));
            program.coefficients.push((power(group[0]), first..program.steps.len()));
        }
        program
    }

    /// Compiles terms that agree in every variable from `below` up, leaving those out.
    fn compile(&mut self, terms: &[&[u32]], below: Var) {
        // The first term is the highest, so it has the highest variable that occurs.
        let Some(v) = terms[0][..below].iter().rposition(|&e| e > 0) else {
            return self.steps.push(Step::Start);
        };
        let (x, mut previous) = (v as u32, None);
        for group in terms.chunk_by(|a, b| a[v] == b[v]) {
            let before = self.steps.len();
            self.compile(group, v);
            match previous.replace(group[0][v]).map(|previous| previous - group[0][v]) {
                Some(power) if self.steps.len() == before + 1 => {
                    self.steps[before] = Step::AddInteger { x, power }
                }
                Some(power) => self.steps.push(Step::AddEarlier { x, power }),
                None => {}
            }
        }
        if let Some(power @ 1..) = previous {
            self.steps.push(Step::Scale { x, power });
        }
    }

    /// The coefficients in the main variable. `integer(i)` encloses the coefficient of term `i`.
    #[inline]
    pub(crate) fn run<B: Ball>(
        &self,
        point: &[B],
        level: Level,
        integer: impl Fn(usize) -> B,
    ) -> Balls<B> {
        let length = self.coefficients.first().map_or(0, |top| top.0) + 1;
        let mut result = Balls::from_elem(B::from_small(0, level), length);
        let (mut aside, mut term) = (Balls::<B>::new(), 0);
        let mut next = || {
            term += 1;
            integer(term - 1)
        };
        for (power, steps) in &self.coefficients {
            let mut value = next();
            for &step in &self.steps[steps.start + 1..steps.end] {
                value = match step {
                    Step::Start => {
                        aside.push(value);
                        next()
                    }
                    Step::AddInteger { x, power } => {
                        value.mul_add(&raise(point, x, power), &next())
                    }
                    Step::AddEarlier { x, power } => aside
                        .pop()
                        .expect("a value was set aside")
                        .mul_add(&raise(point, x, power), &value),
                    Step::Scale { x, power } => value.mul(&raise(point, x, power)),
                };
            }
            result[*power] = value;
        }
        result
    }
}

#[inline(always)]
fn raise<B: Ball>(point: &[B], x: u32, power: u32) -> Cow<'_, B> {
    let x = &point[x as usize];
    let step = |value: B, bit: u32| {
        let square = value.mul(&value);
        if power >> bit & 1 == 1 { square.mul(x) } else { square }
    };
    if power == 1 {
        Cow::Borrowed(x)
    } else {
        Cow::Owned((0..power.ilog2()).rev().fold(x.clone(), step))
    }
}
