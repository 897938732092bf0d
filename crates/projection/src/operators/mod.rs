//! The projection operators of the literature.
//!
//! | operator | valid for | adds |
//! | --- | --- | --- |
//! | [`Collins`], [`Hong`], [`Arnon`] | all input | principal subresultant coefficients of reducta |
//! | [`McCallum`], [`Brown`] | well-oriented input | coefficients, discriminants, resultants |
//! | [`Lazard`] | all input | leading and trailing coefficients, discriminants, resultants |
//! | [`Equational`] | as its operator | the same, for a constraint's factors only |
//! | [`Auto`] | all input | as [`Brown`], and as [`Lazard`] where that fails |

mod collins;
mod equational;
mod lazard;
mod mccallum;

pub use collins::{Arnon, Collins, Hong};
pub use equational::{Auto, Equational};
pub use lazard::Lazard;
pub use mccallum::{Brown, McCallum};
