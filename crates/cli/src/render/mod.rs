//! Results as text and as JSON.

mod batches;
mod cell_json;
mod cell_text;
mod complex;
mod factors;
mod sample;
mod statistics;
mod topology;

use cylindra_cad::Cell;
use cylindra_poly::Control;

pub(crate) use self::cell_json::cells_as_json;
pub(crate) use self::cell_text::cells_as_text;
pub(crate) use self::complex::{complex_as_json, complex_as_text};
pub(crate) use self::factors::Factors;
pub(crate) use self::statistics::statistics;
pub(crate) use self::topology::{LocatedPoint, TopologyReport, topology_statistics};
use crate::failure::Failure;
use crate::input::Ordered;

/// The version of every JSON document. Within one, fields are only ever added.
pub(crate) const JSON_FORMAT: u32 = 1;

/// What is needed to print cells, beside the cells.
pub(crate) struct CellRequest<'a> {
    pub(crate) input: &'a Ordered,
    pub(crate) primitive: bool,
    pub(crate) control: &'a Control,
}

/// A cell's index, such as `(3, 2)`.
pub(crate) fn index(entries: &[usize]) -> String {
    format!("({})", entries.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

/// A text as a JSON string.
pub(crate) fn quoted(text: impl ToString) -> serde_json::Value {
    text.to_string().into()
}

/// The text for the latest cell and each cell under it, which its successors mostly share.
struct Lineage<T>(Vec<(Option<Cell>, T)>);

impl<T: Default> Lineage<T> {
    fn new(variables: usize) -> Self {
        Lineage((0..=variables).map(|_| Default::default()).collect())
    }

    /// Calls `extend(cell, text of its base, its own text)` for each cell that is new.
    fn update(
        &mut self,
        cell: &Cell,
        extend: &mut impl FnMut(&Cell, &T, &mut T) -> Result<(), Failure>,
    ) -> Result<&T, Failure> {
        let level = cell.level();
        if let Some(base) = cell.base().filter(|_| self.0[level].0.as_ref() != Some(cell)) {
            self.update(base, extend)?;
            let (below, own) = self.0.split_at_mut(level);
            extend(cell, &below[level - 1].1, &mut own[0].1)?;
            own[0].0 = Some(cell.clone());
        }
        Ok(&self.0[level].1)
    }
}

/// Sets `list` to `start`, ready for one more item.
fn continue_list(list: &mut String, start: &str, separator: &str) {
    list.clear();
    if !start.is_empty() {
        list.push_str(start);
        list.push_str(separator);
    }
}
