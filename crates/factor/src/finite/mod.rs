//! Factoring modulo an odd prime.
//!
//! The algorithms are generic over the field. Nearly all work is done in [`SmallField`], whose
//! loops compile to 16-bit vector instructions; [`Field`] serves when no small prime is suitable.

mod dense;
mod quotient;
mod small;
mod split;

use cylindra_poly::modular::{Field, ModPoly};
use cylindra_poly::{Control, Interrupted};

use small::SmallField;
pub(crate) use split::DegreeSplit;

/// The fields of the odd primes, ascending.
pub(crate) fn odd_primes() -> impl Iterator<Item = Field> {
    (3..).step_by(2).filter_map(Field::new)
}

/// Sorts the irreducible factors of `f` by degree, up to `depth`. `None` if `f` is not squarefree.
pub(crate) fn split_by_degree(
    f: &ModPoly,
    depth: usize,
    control: &Control,
) -> Result<Option<DegreeSplit>, Interrupted> {
    match SmallField::new(f.field()) {
        Some(small) => split::distinct_degrees(small, f, depth, control),
        None => split::distinct_degrees(f.field(), f, depth, control),
    }
}

/// The factors of `f`, a monic product of distinct irreducible polynomials of the given `degree`.
pub(crate) fn split_equal_degrees(
    f: &ModPoly,
    degree: usize,
    control: &Control,
) -> Result<Vec<ModPoly>, Interrupted> {
    match SmallField::new(f.field()) {
        Some(small) => split::equal_degrees(small, f, degree, control),
        None => split::equal_degrees(f.field(), f, degree, control),
    }
}

/// The arithmetic of a prime field. The default element is zero.
trait PrimeField: Copy {
    type Element: Copy + Default + Eq + Into<u64>;

    /// The same field with words as elements.
    fn wide(self) -> Field;
    /// The element for a `value` below the modulus.
    fn element(value: u64) -> Self::Element;
    fn neg(self, a: Self::Element) -> Self::Element;
    fn mul(self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn inverse(self, a: Self::Element) -> Self::Element;
    /// Adds `scale * source[i]` to each `target[i]`, as far as both reach.
    fn add_scaled(
        self,
        target: &mut [Self::Element],
        source: &[Self::Element],
        scale: Self::Element,
    );

    /// The sum of rows of `WIDTH` elements, which start `STRIDE` apart, each times its scalar.
    fn combine<const WIDTH: usize, const STRIDE: usize>(
        self,
        scalars: &[Self::Element],
        rows: &[Self::Element],
    ) -> [Self::Element; WIDTH] {
        let mut sum = [Self::Element::default(); WIDTH];
        for (i, &scalar) in scalars.iter().enumerate() {
            self.add_scaled(&mut sum, &rows[i * STRIDE..], scalar);
        }
        sum
    }
}

impl PrimeField for Field {
    type Element = u64;

    fn wide(self) -> Field {
        self
    }

    fn element(value: u64) -> u64 {
        value
    }

    fn neg(self, a: u64) -> u64 {
        Field::neg(self, a)
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        Field::mul(self, a, b)
    }

    fn inverse(self, a: u64) -> u64 {
        Field::inverse(self, a)
    }

    fn add_scaled(self, target: &mut [u64], source: &[u64], scale: u64) {
        Field::add_scaled(self, target, source, scale);
    }
}
