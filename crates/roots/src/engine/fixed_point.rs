//! Bernstein coefficients as two's-complement integers of one width, with one bound on their error.
//!
//! Halving only takes averages, so nothing grows, and a step is one pass over the limbs.

use cylindra_poly::Sign;

use super::bernstein::{Bernstein, Halves};
use super::mantissa::Mantissa;
use super::multi::{RADIUS_BITS, scaled_up};
use super::{Ball, Balls, Level, Multi};

pub struct FixedPoint {
    /// `width` limbs a coefficient, the lowest first. The top two bits of each agree, so a sum fits.
    limbs: Vec<u64>,
    width: usize,
    /// No coefficient is further than this from the true one.
    error: u64,
}

impl<M: Mantissa> Bernstein<Multi<M>> for FixedPoint {
    fn new(coefficients: Balls<Multi<M>>, level: Level) -> FixedPoint {
        let top = coefficients.iter().map(Ball::magnitude).max().unwrap_or(0);
        let noise = coefficients.iter().filter_map(|c| Some(c.exponent + c.radius_bits()?)).max();
        let unit = noise.map_or(i64::MIN, |noise| noise - RADIUS_BITS).max(top - level.bits() + 2);
        let width = (top - unit + 2 + 63) as usize / 64;
        let (mut limbs, mut error) = (Vec::with_capacity(width * coefficients.len()), 0.0f64);
        for c in &coefficients {
            let value = c.mantissa.to_integer() << (c.exponent - unit);
            let fill = std::iter::repeat(if value < 0 { u64::MAX } else { 0 });
            limbs.extend(value.twos_complement_limbs().chain(fill).take(width));
            error = error.max(scaled_up(c.radius, c.exponent - unit));
        }
        FixedPoint { limbs, width, error: error as u64 + 2 }
    }

    fn signs(&self) -> impl Iterator<Item = Option<Sign>> {
        self.limbs.chunks_exact(self.width).map(|value| {
            let negative = (value[self.width - 1] as i64) < 0;
            // The complement of a negative number is one less than its size.
            let flip = if negative { u64::MAX } else { 0 };
            let certain =
                value[0] ^ flip > self.error || value[1..].iter().any(|&limb| limb != flip);
            certain.then_some(if negative { Sign::Negative } else { Sign::Positive })
        })
    }

    fn halve(mut self) -> Halves<FixedPoint> {
        let (width, count) = (self.width, self.limbs.len() / self.width);
        let mut left = Vec::with_capacity(self.limbs.len());
        for length in (1..=count).rev() {
            left.extend_from_slice(&self.limbs[..width]);
            let row = &mut self.limbs[..length * width];
            // Constant widths let the carries stay in registers.
            match width {
                1 => average_neighbours(row, 1),
                2 => average_neighbours(row, 2),
                3 => average_neighbours(row, 3),
                4 => average_neighbours(row, 4),
                _ => average_neighbours(row, width),
            }
        }
        // Each of the `count - 1` rounds truncates by at most a half.
        self.error += count as u64;
        let left = FixedPoint { limbs: left, ..self };
        Halves { left: left.narrowed(), right: self.narrowed() }
    }
}

/// Replaces each number but the last by the floor of its average with the next.
#[inline(always)]
fn average_neighbours(mut row: &mut [u64], width: usize) {
    while row.len() > width {
        let (value, rest) = row.split_at_mut(width);
        let next = &rest[..width];
        let mut sum = u128::from(value[0]) + u128::from(next[0]);
        for i in 1..width {
            let low = sum as u64;
            sum = (sum >> 64) + u128::from(value[i]) + u128::from(next[i]);
            value[i - 1] = low >> 1 | (sum as u64) << 63;
        }
        value[width - 1] = (sum as i64 >> 1) as u64;
        row = rest;
    }
}

impl FixedPoint {
    /// Drops top limbs that only repeat the sign: values shrink fast as the interval does.
    fn narrowed(mut self) -> FixedPoint {
        let fits = |value: &[u64], width: usize| {
            let fill = (value[width - 1] as i64 >> 62) as u64;
            (fill == 0 || fill == u64::MAX) && value[width..].iter().all(|&limb| limb == fill)
        };
        let all_fit =
            |&width: &usize| self.limbs.chunks_exact(self.width).all(|value| fits(value, width));
        if let Some(width) = (1..self.width).rev().take_while(all_fit).last() {
            self.limbs =
                self.limbs.chunks_exact(self.width).flat_map(|v| &v[..width]).copied().collect();
            self.width = width;
        }
        self
    }
}
