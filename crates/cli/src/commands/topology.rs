//! `cylindra topology`.

use cylindra_formula::Problem;
use cylindra_poly::Rational;
use cylindra_topology::{Options, Topology};

use crate::args::{Format, OrderArgs, SourceArgs};
use crate::failure::{Failure, tell};
use crate::input::{Ordered, read_problem};
use crate::number::parse_number;
use crate::render::{self, LocatedPoint, TopologyReport};
use crate::supervisor::Session;

const EXAMPLES: &str = "\
The set is that of a formula. A list of polynomials stands for the union of their zero sets.

Examples:
  cylindra topology -e '1 <= x^2 + y^2 <= 4'                 dimension, components, Betti numbers
  cylindra topology -e 'x*y > 1' --connected 2,2 -2,-2       can one get from here to there?
  cylindra topology -e 'y^2 - x^3 - x^2' --cells             which cells touch which";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    order: OrderArgs,
    /// Tell whether a path in the set joins two points, each written x=1/2,y=0 or 1/2,0
    ///
    /// Coordinates without names follow the `vars` line, or else the alphabet.
    #[arg(long, num_args = 2, value_names = ["POINT", "POINT"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    connected: Vec<String>,
    /// Add the cells, their components, and the adjacent and incident pairs
    ///
    /// These are the cells of the set for a formula, and all cells for a list.
    #[arg(long)]
    cells: bool,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<(), Failure> {
    let problem = read_problem(&args.source, session)?;
    let input = Ordered::new(&problem, &args.order, session)?;
    let read = |text: &String| {
        read_point(text, &problem, &input.names)
            .map_err(|cause| Failure::Input(format!("--connected {text}: {cause}")))
    };
    let points: Vec<_> = args.connected.iter().map(read).collect::<Result<_, _>>()?;
    let mut options = Options::default();
    (options.cells, options.control) = (args.cells, session.control.clone());
    let topology = Topology::new(input.names.len(), &input.body, &options)?;
    let locate = |coordinates: Vec<Rational>| {
        Ok(LocatedPoint { component: topology.component_of(&coordinates)?, coordinates })
    };
    let points = points.into_iter().map(locate).collect::<Result<_, Failure>>()?;
    let report = TopologyReport::new(&topology, &input, points, &session.control)?;
    session.output.write_with(|out| match args.format {
        Format::Text => report.write_text(out),
        Format::Json => report.write_json(out),
    })?;
    if session.args.stats {
        tell(&render::topology_statistics(topology.statistics(), &input.names));
    }
    Ok(())
}

/// The variables as a user would list them.
pub(super) fn natural_order(problem: &Problem) -> Vec<&str> {
    let mut names: Vec<&str> = problem.free_names().iter().map(String::as_str).collect();
    if !problem.is_order_declared() {
        names.sort_unstable();
    }
    names
}

/// The coordinates in the order of `names`.
fn read_point(text: &str, problem: &Problem, names: &[String]) -> Result<Vec<Rational>, String> {
    let natural = natural_order(problem);
    let list = text.trim().trim_start_matches('(').trim_end_matches(')');
    let items: Vec<&str> = list.split(',').filter(|_| !list.is_empty()).collect();
    let expected = || format!("expected one number for each of {}", natural.join(", "));
    if items.len() != names.len() {
        return Err(expected());
    }
    let mut point = vec![None; names.len()];
    for (item, default) in items.iter().zip(&natural) {
        let (name, number) = item.rsplit_once('=').unwrap_or((default, item));
        let place = names.iter().position(|own| own == name.trim()).ok_or_else(expected)?;
        point[place] = Some(parse_number(number)?);
    }
    point.into_iter().collect::<Option<_>>().ok_or_else(expected)
}
