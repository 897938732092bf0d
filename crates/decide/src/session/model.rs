//! Evaluating terms at a model, exactly, and printing values.

use cylindra_algnum::Algebraic;
use cylindra_formula::smtlib::{self, Reader, Sort, Term, Value, quote_symbol};
use cylindra_poly::{Control, Integer, Interrupted, Poly, Rational, Sign};

use crate::witness::{Quotient, Witness};

pub(super) struct Model<'a> {
    reader: &'a Reader,
    witness: &'a Witness,
    control: &'a Control,
}

impl<'a> Model<'a> {
    pub(super) fn new(reader: &'a Reader, witness: &'a Witness, control: &'a Control) -> Self {
        Model { reader, witness, control }
    }

    /// Whether one of the terms is false. Those with a quantifier are passed over.
    pub(super) fn refutes_any(&mut self, terms: &[Term]) -> Result<bool, Interrupted> {
        for &term in terms {
            if let Some(Value::Bool(false)) = self.reader.evaluate(term, self)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The reply to `get-model`.
    pub(super) fn definitions(&self) -> Result<String, Interrupted> {
        let mut text = "(\n".to_owned();
        for (v, variable) in
            self.reader.variables().iter().enumerate().filter(|v| v.1.is_declared())
        {
            let value = self.witness.value(v, self.control)?;
            let (sort, value) = match variable.sort() {
                Sort::Bool => ("Bool", (value.sign() == Sign::Positive).to_string()),
                _ => ("Real", number(&value)),
            };
            text +=
                &format!("  (define-fun {} () {sort} {value})\n", quote_symbol(variable.name()));
        }
        Ok(text + ")")
    }

    /// The reply to `get-value`.
    pub(super) fn values(&mut self, terms: &[(String, Term)]) -> Result<String, Interrupted> {
        let mut pairs = Vec::new();
        for (text, term) in terms {
            let value = match self.reader.evaluate(*term, self)?.expect("it has no quantifier") {
                Value::Bool(truth) => truth.to_string(),
                Value::Real(value) => number(&self.witness.algebraic(&value, self.control)?),
            };
            pairs.push(format!("({text} {value})"));
        }
        Ok(format!("({})", pairs.join(" ")))
    }

    /// The sum of some products, over a product, in lowest terms if it is rational.
    fn quotient(
        &self,
        above: &[(&Poly, &Poly)],
        below: (&Poly, &Poly),
    ) -> Result<Quotient, Interrupted> {
        let numerator = Poly::sum_of_products(above, self.control)?;
        let denominator = Poly::sum_of_products(&[below], self.control)?;
        let quotient = Quotient { numerator, denominator };
        Ok(quotient.to_rational().map_or(quotient, Quotient::from))
    }
}

impl smtlib::Model for Model<'_> {
    type Number = Quotient;
    type Error = Interrupted;

    fn evaluate(&mut self, polynomial: &Poly) -> Result<Quotient, Interrupted> {
        self.control.spend(1).map(|()| self.witness.evaluate(polynomial))
    }

    fn add(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient, Interrupted> {
        if a.denominator == b.denominator {
            return Ok(Quotient {
                numerator: &a.numerator + &b.numerator,
                denominator: a.denominator.clone(),
            });
        }
        let crossed = [(&a.numerator, &b.denominator), (&b.numerator, &a.denominator)];
        self.quotient(&crossed, (&a.denominator, &b.denominator))
    }

    fn multiply(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient, Interrupted> {
        self.quotient(&[(&a.numerator, &b.numerator)], (&a.denominator, &b.denominator))
    }

    fn divide(&mut self, a: &Quotient, b: &Quotient) -> Result<Quotient, Interrupted> {
        self.quotient(&[(&a.numerator, &b.denominator)], (&a.denominator, &b.numerator))
    }

    fn compare(&mut self, a: &Quotient, b: &Quotient) -> Result<Sign, Interrupted> {
        let negated = Quotient { numerator: -&b.numerator, denominator: b.denominator.clone() };
        self.witness.sign(self.add(a, &negated)?, self.control)
    }
}

/// A constant term, or z3's `root-obj`: the minimal polynomial in `x`, and the root's number.
fn number(value: &Algebraic) -> String {
    if let Some(rational) = value.to_rational() {
        return fraction(&rational);
    }
    let minimal = Poly::from_univariate(0, &value.minimal_polynomial());
    let terms: Vec<String> =
        minimal.terms().map(|(power, factor)| term(factor, power[0])).collect();
    format!("(root-obj (+ {}) {})", terms.join(" "), value.root_number())
}

fn signed(is_negative: bool, size: String) -> String {
    if is_negative { format!("(- {size})") } else { size }
}

fn fraction(value: &Rational) -> String {
    let (numerator, denominator) = value.numerator_and_denominator_ref();
    let size = if *denominator == 1u32 {
        format!("{numerator}.0")
    } else {
        format!("(/ {numerator}.0 {denominator}.0)")
    };
    signed(*value < 0, size)
}

fn term(factor: &Integer, power: u32) -> String {
    let coefficient = signed(*factor < 0, factor.unsigned_abs_ref().to_string());
    let monomial = if power == 1 { "x".to_owned() } else { format!("(^ x {power})") };
    match power {
        0 => coefficient,
        _ if *factor == 1 => monomial,
        _ => format!("(* {coefficient} {monomial})"),
    }
}
