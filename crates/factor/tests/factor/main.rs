//! Tests of the public interface.

mod gcd;
mod interface;
mod multivariate;
mod support;
mod univariate;
