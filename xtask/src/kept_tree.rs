//! The size of a kept tree. It is built in a process of its own, which a time limit can end.

use std::alloc::System;
use std::path::Path;

use anyhow::Result;
use cap::Cap;
use cylindra_cad::{Options, Plan};

use crate::problems;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Prints the live heap bytes that the tree holds, with its share of the projection.
pub(crate) fn run(file: &Path) -> Result<()> {
    let problem = problems::read(file)?;
    let before = ALLOCATOR.allocated();
    let tree = Plan::new(problem.free_count(), problem.body(), &Options::default())?.build()?;
    let bytes = ALLOCATOR.allocated().saturating_sub(before);
    println!("cells: {}\nbytes: {bytes}", tree.cell_count());
    Ok(())
}
