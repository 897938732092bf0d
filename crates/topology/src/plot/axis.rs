//! Ticks at round decimal numbers, on any scale.

use cylindra_poly::{Integer, Rational};
use malachite::base::num::arithmetic::traits::{Ceiling, Floor, FloorLogBase, Pow};
use malachite::base::num::conversion::traits::ExactFrom;

pub(super) struct Axis {
    /// The name, less the offset that the labels leave out if they would be too long.
    pub(super) title: String,
    pub(super) ticks: Vec<(Rational, String)>,
}

const MOST_TICKS: u32 = 10;

impl Axis {
    pub(super) fn new(name: &str, [low, high]: &[Rational; 2]) -> Axis {
        let least_step = (high - low) / Rational::from(MOST_TICKS);
        let exponent = (&least_step).floor_log_base(10u64);
        let unit = Rational::from(10).pow(exponent);
        let is_enough = |&units: &i32| Rational::from(units) * &unit >= least_step;
        let units = [1, 2, 5].into_iter().find(is_enough).unwrap_or(10);
        let step = Rational::from(units) * &unit;
        let first = (low / &step).ceiling();
        let count = i32::exact_from(&((high / &step).floor() - &first));
        // The ticks, in units.
        let marks =
            Vec::from_iter((0..=count).map(|i| (&first + Integer::from(i)) * Integer::from(units)));
        let is_long = marks.iter().any(|mark| *mark.unsigned_abs_ref() >= 100_000u32);
        let roundest = marks.iter().min_by_key(|mark| mark.to_string().trim_end_matches('0').len());
        let offset = roundest.filter(|_| is_long).cloned().unwrap_or_default();
        let title = match decimal(&offset, exponent).as_str() {
            "0" => name.to_owned(),
            text => match text.strip_prefix('−') {
                Some(size) => format!("{name} + {size}"),
                None => format!("{name} − {text}"),
            },
        };
        let tick =
            |mark: &Integer| (Rational::from(mark) * &unit, decimal(&(mark - &offset), exponent));
        Axis { title, ticks: marks.iter().map(tick).collect() }
    }
}

/// `mantissa * 10^exponent`, exactly.
fn decimal(mantissa: &Integer, exponent: i64) -> String {
    let all = mantissa.unsigned_abs_ref().to_string();
    let digits = all.trim_end_matches('0');
    // The number of digits before the point.
    let whole = all.len() as i64 + exponent;
    let size = match (digits.len() as i64, whole) {
        (0, _) => "0".to_owned(),
        (length, 1..=6) if length <= whole => format!("{digits:0<width$}", width = whole as usize),
        (_, 1..=6) => format!("{}.{}", &digits[..whole as usize], &digits[whole as usize..]),
        (_, -3..=0) => format!("0.{}{digits}", "0".repeat(-whole as usize)),
        (1, _) => format!("{digits}e{}", whole - 1),
        _ => format!("{}.{}e{}", &digits[..1], &digits[1..], whole - 1),
    };
    if *mantissa < 0 { format!("−{size}") } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_exact_and_short() {
        let cases = [(0, 5), (15, -1), (-20, 2), (5, -3), (25, -31), (1, 400)];
        let labels = cases.map(|(mantissa, exponent)| decimal(&mantissa.into(), exponent));
        assert_eq!(labels, ["0", "1.5", "−2000", "0.005", "2.5e-30", "1e400"]);
    }

    #[test]
    fn a_narrow_axis_is_labelled_from_an_offset() {
        let tiny = Rational::from(10).pow(-20i64);
        let axis = Axis::new("x", &[Rational::from(3) - &tiny, Rational::from(3) + tiny]);
        assert_eq!((axis.title.as_str(), axis.ticks[0].1.as_str()), ("x − 3", "−1e-20"));
    }
}
