//! Finds and reads problem files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use cylindra_formula::{Body, Formula, Problem, ReadOptions, Relation};
use cylindra_poly::Poly;

use crate::args::Args;
use crate::host;

pub(crate) struct Source {
    /// The folder and the stem, such as `hard/planes-7`.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
}

/// A problem that is a list of polynomials.
pub(crate) struct List {
    pub(crate) source: Source,
    pub(crate) variables: usize,
    pub(crate) polys: Vec<Poly>,
}

impl List {
    /// The conjunction that says that every polynomial is positive.
    pub(crate) fn all_positive(&self) -> Formula {
        Formula::and(self.polys.iter().map(|poly| Formula::atom(poly.clone(), Relation::GT)))
    }
}

/// Names that every peer accepts.
pub(crate) fn plain_names(count: usize) -> Vec<String> {
    (0..count).map(|v| format!("x{v}")).collect()
}

pub(crate) fn name_of(path: &Path) -> String {
    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
    format!("{}/{}", folder.display(), path.file_stem().unwrap_or_default().display())
}

pub(crate) fn testdata(path: &str) -> PathBuf {
    host::workspace().join("testdata").join(path)
}

pub(crate) fn read(path: &Path) -> Result<Problem> {
    let context = || format!("cannot read {}", path.display());
    let bytes = fs::read(path).with_context(context)?;
    Problem::read(bytes, &ReadOptions::default()).with_context(context)
}

/// The selected problems in the given paths, or else in the `defaults` of testdata, by name.
pub(crate) fn find(args: &Args, defaults: &[&str], extensions: &[&str]) -> Result<Vec<Source>> {
    let mut pending = args.paths.clone();
    if pending.is_empty() {
        pending.extend(defaults.iter().map(|path| testdata(path)));
    }
    let is_problem =
        |path: &Path| path.extension().is_some_and(|end| extensions.iter().any(|&e| end == e));
    let mut found = BTreeMap::new();
    while let Some(path) = pending.pop() {
        let path =
            path.canonicalize().with_context(|| format!("cannot read {}", path.display()))?;
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                pending.extend(Some(entry?.path()).filter(|p| p.is_dir() || is_problem(p)));
            }
        } else if let Some(other) = found.insert(name_of(&path), path.clone())
            && other != path
        {
            bail!("{} and {} would have the same name", other.display(), path.display());
        }
    }
    let sources = found.into_iter().map(|(name, path)| Source { name, path });
    Ok(sources.filter(|source| args.selects(&source.name)).collect())
}

/// The problems that are lists of polynomials.
pub(crate) fn lists(args: &Args, defaults: &[&str]) -> Result<Vec<List>> {
    let mut lists = Vec::new();
    for source in find(args, defaults, &["cad"])? {
        let problem = read(&source.path)?;
        if let Body::Polynomials(polys) = problem.body() {
            lists.push(List { source, variables: problem.free_count(), polys: polys.clone() });
        }
    }
    Ok(lists)
}
