//! A regular chain modulo a prime, with numbers for its free variables: a quick proof of regularity.
//!
//! Let `R` be the polynomials in the free variables, localised at the prime and those numbers. If
//! the initials are units in the tower, the chain defines a free `R`-algebra of finite rank. An
//! element whose image is a unit is then a unit itself, by Nakayama's lemma, and so it is regular.
//! Failure proves nothing, and exact arithmetic takes over.

use cylindra_poly::modular::{Field, large_primes};
use cylindra_poly::{Control, Poly};

/// Beyond this dimension one product takes too long to go without a check for interruption.
const MAX_DIMENSION: usize = 2048;

/// Images are dense, so a sparse polynomial of huge degree is not given one.
const MAX_IMAGE: usize = 1 << 20;

/// An element of height `h` involves the variables below `h`, and is `dimensions[h]` residues.
/// A polynomial over height `h` is in variable `h`: its coefficients end to end, the constant first.
type Residues = Vec<u64>;

pub(crate) struct Tower {
    field: Field,
    control: Control,
    /// For each variable, a monic polynomial over the height below.
    moduli: Vec<Residues>,
    dimensions: Vec<usize>,
}

impl Tower {
    /// The image of a chain given by variable, unless an initial is not a unit in it.
    pub(crate) fn new<'a>(
        equations: impl Iterator<Item = Option<&'a Poly>>,
        control: &Control,
    ) -> Option<Tower> {
        let (field, control) = (large_primes().next()?, control.clone());
        let mut tower = Tower { field, control, moduli: Vec::new(), dimensions: vec![1] };
        let mut arbitrary = 1_234_567_890_123;
        for equation in equations {
            arbitrary = field.add(field.mul(arbitrary, arbitrary), 12_345);
            let modulus = match equation {
                Some(equation) => tower.monic_image(equation)?,
                None => {
                    let dimension = tower.dimensions[tower.moduli.len()];
                    let mut linear = vec![0; 2 * dimension];
                    (linear[0], linear[dimension]) = (arbitrary, 1);
                    linear
                }
            };
            let dimension = modulus.len() - tower.dimensions[tower.moduli.len()];
            if dimension > MAX_DIMENSION {
                return None;
            }
            tower.dimensions.push(dimension);
            tower.moduli.push(modulus);
        }
        Some(tower)
    }

    /// The degree of the gcd of the images in the next variable, if no zero divisor is met.
    ///
    /// The principal subresultant coefficient of that index is then a unit here, and so regular.
    pub(crate) fn gcd_degree(&self, f: &Poly, g: &Poly) -> Option<u32> {
        let height = self.moduli.len();
        let (gcd, _) = self.euclid(height, self.monic_image(f)?, self.image(g)?, Vec::new())?;
        // An interruption leaves products unfinished, here or when the tower was built.
        self.control.check().ok()?;
        Some((gcd.len() / self.dimensions[height] - 1) as u32)
    }

    fn monic_image(&self, poly: &Poly) -> Option<Residues> {
        let (height, image) = (self.moduli.len(), self.image(poly)?);
        let inverse = self.inverse(height, &image[image.len() - self.dimensions[height]..])?;
        Some(self.scaled(height, &image, &inverse))
    }

    fn image(&self, poly: &Poly) -> Option<Residues> {
        let height = self.moduli.len();
        if (poly.total_degree() as usize).saturating_mul(self.dimensions[height]) > MAX_IMAGE {
            return None;
        }
        let terms: Vec<_> =
            poly.terms().map(|(monomial, c)| (monomial, self.field.reduce(c))).collect();
        Some(self.image_of_terms(height, &terms))
    }

    /// The polynomial over `height` of descending terms that agree in the higher variables.
    fn image_of_terms(&self, height: usize, terms: &[(&[u32], u64)]) -> Residues {
        let dimension = self.dimensions[height];
        let power = |term: &(&[u32], u64)| term.0[height] as usize;
        let mut image = vec![0; (power(&terms[0]) + 1) * dimension];
        for group in terms.chunk_by(|a, b| power(a) == power(b)) {
            let start = power(&group[0]) * dimension;
            if let Some(below) = height.checked_sub(1) {
                let coefficient = self.reduced(below, self.image_of_terms(below, group));
                image[start..][..coefficient.len()].copy_from_slice(&coefficient);
            } else {
                image[start] = group[0].1;
            }
        }
        image
    }

    /// A polynomial over `height`, modulo the equation of its variable.
    fn reduced(&self, height: usize, mut poly: Residues) -> Residues {
        while poly.len() >= self.moduli[height].len() {
            self.cancel_top(height, &mut poly, &self.moduli[height]);
        }
        poly
    }

    /// Adds the multiple of `monic` that removes the top of `poly`. Returns its factor and shift.
    fn cancel_top(&self, height: usize, poly: &mut Residues, monic: &[u64]) -> (Residues, usize) {
        let (dimension, shift) = (self.dimensions[height], poly.len() - monic.len());
        let mut factor = poly.split_off(poly.len() - dimension);
        factor.iter_mut().for_each(|c| *c = self.field.neg(*c));
        self.add_multiple(height, &mut poly[shift..], &monic[..monic.len() - dimension], &factor);
        (factor, shift)
    }

    fn scaled(&self, height: usize, poly: &[u64], factor: &[u64]) -> Residues {
        let mut product = vec![0; poly.len()];
        self.add_multiple(height, &mut product, poly, factor);
        product
    }

    /// Adds to `sum` the polynomial `poly` over `height`, times an element of that height.
    fn add_multiple(&self, height: usize, sum: &mut [u64], poly: &[u64], factor: &[u64]) {
        if factor[1..].iter().all(|&c| c == 0) {
            return self.field.add_scaled(sum, poly, factor[0]);
        }
        let (dimension, step) = (self.dimensions[height], self.dimensions[height - 1]);
        for (sum, coefficient) in sum.chunks_mut(dimension).zip(poly.chunks(dimension)) {
            if self.control.spend((dimension * dimension / 512) as u64).is_err() {
                return;
            }
            let mut product = vec![0; 2 * dimension - step];
            product[..dimension].copy_from_slice(sum);
            for (i, part) in factor.chunks(step).enumerate() {
                self.add_multiple(height - 1, &mut product[i * step..], coefficient, part);
            }
            sum.copy_from_slice(&self.reduced(height - 1, product));
        }
    }

    fn inverse(&self, height: usize, element: &[u64]) -> Option<Residues> {
        let mut inverse = if element[1..].iter().all(|&c| c == 0) {
            vec![self.field.inverse(Some(element[0]).filter(|&c| c != 0)?)]
        } else {
            let mut one = vec![0; self.dimensions[height - 1]];
            one[0] = 1;
            let modulus = self.moduli[height - 1].clone();
            let (gcd, cofactor) = self.euclid(height - 1, modulus, element.to_vec(), one)?;
            (gcd.len() == self.dimensions[height - 1]).then_some(cofactor)?
        };
        inverse.resize(element.len(), 0);
        Some(inverse)
    }

    /// The monic gcd of a monic `a` and `b`, and `scale` times the cofactor of `b` in it, if every
    /// leading coefficient on the way is a unit.
    fn euclid(
        &self,
        height: usize,
        a: Residues,
        b: Residues,
        scale: Residues,
    ) -> Option<(Residues, Residues)> {
        let dimension = self.dimensions[height];
        let ((mut a, mut u), (mut b, mut v)) = ((a, Vec::new()), (b, scale));
        while let Some(top) = b.iter().rposition(|&c| c != 0) {
            self.control.spend(1 + a.len() as u64 / 128).ok()?;
            b.truncate((top / dimension + 1) * dimension);
            let inverse = self.inverse(height, &b[b.len() - dimension..])?;
            (b, v) = (self.scaled(height, &b, &inverse), self.scaled(height, &v, &inverse));
            if b.len() == dimension {
                return Some((b, v));
            }
            while a.len() >= b.len() {
                let (factor, shift) = self.cancel_top(height, &mut a, &b);
                if !v.is_empty() {
                    u.resize(u.len().max(shift + v.len()), 0);
                    self.add_multiple(height, &mut u[shift..], &v, &factor);
                }
            }
            (a, u, b, v) = (b, v, a, u);
        }
        Some((a, u))
    }
}
