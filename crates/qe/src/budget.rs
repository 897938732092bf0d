//! Attempts under a limit on work, which unlike time is the same on every run.

use cylindra_poly::{Control, Interrupted};

/// Runs `attempt` for at most `budget` units. Gives its result, if it finished, and the work it took.
pub(crate) fn within<T>(
    control: &Control,
    budget: u64,
    attempt: impl FnOnce(&Control) -> Result<T, Interrupted>,
) -> Result<(Option<T>, u64), Interrupted> {
    let limited = control.with_work_limit(budget);
    match attempt(&limited) {
        Ok(result) => Ok((Some(result), limited.work_done())),
        Err(_) => control.check().map(|()| (None, budget)),
    }
}
