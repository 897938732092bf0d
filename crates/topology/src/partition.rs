//! Disjoint sets of cells.

pub(crate) struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    pub(crate) fn new(size: usize) -> Partition {
        Partition { parents: (0..size).collect() }
    }

    /// The least member of the class.
    fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// Numbers the classes of the `chosen` cells in order of appearance. No class may have others too.
    pub(crate) fn into_classes(
        mut self,
        chosen: &[bool],
        dimension: impl Fn(usize) -> usize,
    ) -> Classes {
        let mut classes = Classes { labels: vec![None; chosen.len()], representatives: Vec::new() };
        for cell in (0..chosen.len()).filter(|&cell| chosen[cell]) {
            let label = classes.labels[self.find(cell)].unwrap_or(classes.representatives.len());
            classes.labels[cell] = Some(label);
            match classes.representatives.get_mut(label) {
                Some(best) if dimension(cell) > dimension(*best) => *best = cell,
                Some(_) => {}
                None => classes.representatives.push(cell),
            }
        }
        classes
    }
}

pub(crate) struct Classes {
    /// By cell.
    pub(crate) labels: Vec<Option<usize>>,
    /// By class, its first cell of the highest dimension, whose sample has the most rational coordinates.
    pub(crate) representatives: Vec<usize>,
}
