/// Counts of what the search did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub(crate) struct Statistics {
    /// Runs of one method under a work budget.
    pub(crate) attempts: u64,
    /// Coordinates that were chosen.
    pub(crate) samples: u64,
    /// Clauses that were learnt.
    pub(crate) conflicts: u64,
    /// Cells that were built to explain a conflict.
    pub(crate) cells: u64,
}
