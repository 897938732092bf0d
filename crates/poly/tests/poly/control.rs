use std::sync::{Arc, Mutex};
use std::time::Duration;

use cylindra_poly::{Control, Interrupted, Phase, Poly};

#[test]
fn cancelling_reaches_clones_and_children_but_not_parents() {
    let parent = Control::new();
    let control = parent.child();
    let (clone, child) = (control.clone(), control.child());
    control.cancel();
    assert_eq!([clone.check(), child.spend(1)], [Err(Interrupted::Cancelled); 2]);
    assert_eq!(parent.check(), Ok(()));
}

#[test]
fn a_work_limit_counts_the_work_of_children() {
    let control = Control::new().with_work_limit(10);
    assert_eq!((control.child().spend(4), control.spend(6)), (Ok(()), Ok(())));
    assert_eq!(control.with_work_limit(100).spend(1), Err(Interrupted::WorkLimit));
    assert_eq!(control.work_done(), 11);
}

#[test]
fn a_refused_job_costs_the_parent_only_the_limit() {
    let parent = Control::new().with_work_limit(100);
    assert_eq!(parent.with_work_limit(10).spend(u64::MAX), Err(Interrupted::WorkLimit));
    assert_eq!((parent.check(), parent.work_done()), (Ok(()), 11));
}

#[test]
fn timeouts_may_be_zero_or_endless() {
    assert_eq!(Control::new().with_timeout(Duration::ZERO).check(), Err(Interrupted::Timeout));
    assert_eq!(Control::new().with_timeout(Duration::MAX).check(), Ok(()));
}

#[test]
fn progress_reaches_the_hooks_of_ancestors() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let control =
        Control::new().with_progress(move |p| log.lock().unwrap().push((p.done, p.total)));
    control.child().report(Phase::Lifting, 2, Some(5));
    assert_eq!(*seen.lock().unwrap(), [(2, Some(5))]);
}

#[test]
fn large_products_and_quotients_stop_at_a_limit() {
    let base = (0..4).map(Poly::variable).sum::<Poly>() + Poly::from(1);
    let (power, limited) = (base.pow(10), || Control::new().with_work_limit(100));
    assert_eq!(Poly::sum_of_products(&[(&power, &power)], &limited()), Err(Interrupted::WorkLimit));
    assert_eq!(base.pow(20).div_exact_under(&power, &limited()), Err(Interrupted::WorkLimit));
}
