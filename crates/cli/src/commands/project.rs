//! `cylindra project`.

use std::time::Instant;

use cylindra_cad::Extent;

use crate::args::{Format, OrderArgs, ProjectionArgs, SourceArgs};
use crate::failure::{Failure, tell};
use crate::input::{Ordered, read_problem};
use crate::render::Factors;
use crate::supervisor::Session;

const EXAMPLES: &str = "\
Examples:
  cylindra project -e 'a*x^2 + b*x + c' --order a,b,c,x
  cylindra project problem.cad --operator lazard --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    order: OrderArgs,
    #[command(flatten)]
    projection: ProjectionArgs,
    /// Also the coefficients that `cad` adds to Brown's operator where a factor can vanish identically
    #[arg(long)]
    complete: bool,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<(), Failure> {
    let input = Ordered::new(&read_problem(&args.source, session)?, &args.order, session)?;
    let (options, start) =
        (super::decomposition_options(&args.projection, session), Instant::now());
    let extent = if args.complete { Extent::Complete } else { Extent::Operator };
    let (table, projection) =
        cylindra_cad::project(input.names.len(), &input.body, extent, &options)?;
    let time = start.elapsed();
    let factors = Factors::new(&table, &projection, &input, options.operator.name());
    session.output.write_with(|out| match args.format {
        Format::Text => factors.write_text(out),
        Format::Json => factors.write_json(out),
    })?;
    if session.args.stats {
        tell(&format!("projection time: {:.6} s", time.as_secs_f64()));
    }
    Ok(())
}
