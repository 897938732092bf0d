//! The machine, the workspace and the binary under test.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};

use crate::process::value_after;

pub(crate) fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Cargo's output folder, in which this program is `PROFILE/examples/xtask`.
pub(crate) fn target_folder() -> Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(program.ancestors().nth(3).context("xtask is not in a target folder")?.to_owned())
}

pub(crate) fn build_release_binary() -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--release", "--package", "cylindra-cli"]).current_dir(workspace());
    ensure!(cargo.status().context("cannot run cargo")?.success(), "the build failed");
    Ok(target_folder()?.join("release/cylindra"))
}

pub(crate) fn threads() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The processor, threads, memory and load, as far as the system tells.
pub(crate) fn hardware() -> String {
    let [cpus, memory, load] = ["cpuinfo", "meminfo", "loadavg"]
        .map(|name| fs::read_to_string(format!("/proc/{name}")).unwrap_or_default());
    let model = cpus.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let kibibytes = value_after::<f64>(&memory, "MemTotal:");
    let parts = [
        model.map(|(_, name)| name.trim().to_owned()),
        Some(format!("{} threads", threads())),
        kibibytes.map(|size| format!("{:.1} GiB", size / f64::from(1 << 20))),
        Some(format!("{} on {}", env::consts::OS, env::consts::ARCH)),
        load.split_whitespace().next().map(|load| format!("load average {load} at the start")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
