use std::ops::AddAssign;

/// How lifting went. A decision is the roots of one factor, the order of two close roots, or a sign.
///
/// Points remember exact results, so the split between tiers can vary with the number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LiftStatistics {
    /// Stacks built.
    pub stacks: u64,
    /// Decisions certified in doubles.
    pub double_decisions: u64,
    /// Decisions that needed multi-precision balls.
    pub multiprecision_decisions: u64,
    /// Decisions that needed exact arithmetic.
    pub exact_decisions: u64,
    /// Nullified factors that were ignored, because only their sign matters.
    pub nullified_ignored: u64,
    /// Nullified factors that gave way to a delineating polynomial.
    pub nullified_delineated: u64,
    /// Nullified factors that gave way to their Lazard residue.
    pub nullified_residues: u64,
}

impl AddAssign for LiftStatistics {
    #[inline]
    fn add_assign(&mut self, other: LiftStatistics) {
        self.stacks += other.stacks;
        self.double_decisions += other.double_decisions;
        self.multiprecision_decisions += other.multiprecision_decisions;
        self.exact_decisions += other.exact_decisions;
        self.nullified_ignored += other.nullified_ignored;
        self.nullified_delineated += other.nullified_delineated;
        self.nullified_residues += other.nullified_residues;
    }
}
