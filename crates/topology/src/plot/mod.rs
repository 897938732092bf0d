//! Pictures of decompositions of the plane.

mod axis;
mod frame;
mod legend;
mod shapes;
mod svg;
mod trace;
mod turns;
mod window;

use std::fmt;

use cylindra_cad::Input;
use cylindra_formula::Formula;
use cylindra_poly::{Control, Poly};

use self::shapes::Shape;
use self::turns::Turns;
pub use self::window::Window;
use crate::set::Set;
use crate::{Error, Statistics};

/// How to draw. Start from the default, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The part of the plane to show. The default holds every 0-cell and every bounded arc.
    pub window: Option<Window>,
    /// Cancellation, limits on time and work, and the progress hook.
    pub control: Control,
}

/// A picture of a decomposition of the plane. It displays as an SVG document.
///
/// Each arc is drawn up to its certified limits, so branches meet exactly at singular points and never
/// join across an asymptote.
///
/// ```
/// use cylindra_formula::Problem;
/// use cylindra_topology::{Plot, PlotOptions};
///
/// let disc: Problem = "x^2 + y^2 < 1".parse()?;
/// let svg = Plot::new(["x", "y"], disc.body(), &PlotOptions::default())?.to_string();
/// assert!(svg.contains("<title>(3, 3)</title>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Plot {
    names: [String; 2],
    subject: Subject,
    window: Window,
    shapes: Vec<Shape>,
    statistics: Statistics,
}

enum Subject {
    Curves(Vec<Poly>),
    Set(Formula),
}

impl Plot {
    /// Draws the cells for a list of polynomials, or for those of a formula with its set shaded.
    ///
    /// Variable 0 runs to the right, and variable 1 upward.
    pub fn new<'a>(
        names: [&str; 2],
        input: impl Into<Input<'a>>,
        options: &PlotOptions,
    ) -> Result<Plot, Error> {
        let (input, control, mut statistics) =
            (input.into(), &options.control, Statistics::default());
        let set = Set::new(2, input, control)?;
        let (whole, inside) = set.decompose_as_given(control, &mut statistics)?;
        let mut turns = Turns::new(&whole.space, control)?;
        let window = match &options.window {
            Some(window) => window.clone(),
            None => Window::around(&whole.space, &mut turns, control)?,
        };
        let turns = turns.abscissas(Some(&window.x()[1] - &window.x()[0]), control)?;
        let turns = Vec::from_iter(turns.into_iter().map(|[lower, _]| lower));
        let shapes = shapes::shapes(&whole, &inside, &window, &turns, control, &mut statistics)?;
        let subject = match input {
            Input::Formula(formula) => Subject::Set(formula.clone()),
            _ => Subject::Curves(set.polys),
        };
        Ok(Plot { names: names.map(str::to_owned), subject, window, shapes, statistics })
    }

    /// The part of the plane that is shown.
    pub fn window(&self) -> &Window {
        &self.window
    }

    /// What the decomposition and its adjacencies took.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        svg::write(f, self)
    }
}
