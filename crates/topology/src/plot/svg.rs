//! The SVG document.

use std::fmt::{self, Display, Formatter, Write};

use super::axis::Axis;
use super::frame::{HEIGHT, Scale, WIDTH};
use super::legend::Legend;
use super::shapes::{Kind, Shape};
use super::{Plot, Subject};

/// The room around the window.
const LEFT: f64 = 68.0;
const RIGHT: f64 = 28.0;
const ABOVE: f64 = 32.0;
const BELOW: f64 = 56.0;

const CURVE_COLOURS: [&str; 8] =
    ["#1b5fae", "#d1495b", "#2a9470", "#e08e0b", "#7b52ab", "#1ba3c6", "#8c5a3c", "#d868b0"];

const STYLE: &str = "\
text{font:13px sans-serif;fill:#30363d}
.cells{stroke-linecap:round;stroke-linejoin:round}
.region{fill:#fff;shape-rendering:crispEdges}.region.in{fill:#cfe3f7}
.wall{fill:none;stroke:#8b949e;stroke-linecap:butt}.wall.in{stroke:#5b8fc9}
.arc{fill:none;stroke:#1b5fae}.arc.out{stroke:#8b949e}
.point{fill:#1f2328;stroke:#1f2328}.point.in{fill:#123f75;stroke:#123f75}.point.out{fill:#fff;stroke:#6e7781}
.region>:hover{fill:#ffe9a8}.wall>:hover,.arc>:hover,.point>:hover{stroke:#f60;stroke-width:4;stroke-opacity:1}
.frame{fill:none;stroke:#57606a}.axis{stroke:#1f2328;stroke-opacity:.16;pointer-events:none}
";

/// Text that is safe in an element or an attribute.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => f.write_char('\u{fffd}'),
            _ => f.write_char(c),
        })
    }
}

/// A length to a hundredth of a pixel.
struct Short(f64);

impl Display for Short {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Adding zero removes the sign of a negative zero.
        write!(f, "{}", (self.0 * 100.0).round() / 100.0 + 0.0)
    }
}

/// How heavily to draw. Crowded pictures get lighter marks.
pub(super) struct Pen {
    stroke: f64,
    vertex_radius: f64,
    /// `None` where crossings would bury the arcs. They then show on hover only.
    crossing_radius: Option<f64>,
    wall_opacity: f64,
}

impl Pen {
    pub(super) const PLAIN: Pen =
        Pen { stroke: 2.0, vertex_radius: 3.2, crossing_radius: Some(1.7), wall_opacity: 0.9 };

    fn for_shapes(shapes: &[Shape]) -> Pen {
        let count = |kind| shapes.iter().filter(|shape| shape.kind == kind).count() as f64;
        let lines = shapes
            .chunk_by(|a, b| a.index[0] == b.index[0])
            .filter(|run| run[0].kind == Kind::Wall);
        let weight = (40.0 / count(Kind::Vertex)).powf(0.25).clamp(0.4, 1.0);
        Pen {
            stroke: Pen::PLAIN.stroke * weight,
            vertex_radius: Pen::PLAIN.vertex_radius * weight.powf(1.25),
            crossing_radius: Pen::PLAIN.crossing_radius.filter(|_| count(Kind::Crossing) <= 200.0),
            wall_opacity: (60.0 / lines.count() as f64).clamp(0.02, Pen::PLAIN.wall_opacity),
        }
    }

    /// Opens a group for cells that look alike. `class` tells their curve or their place in the set.
    pub(super) fn begin(&self, f: &mut Formatter<'_>, kind: Kind, class: &str) -> fmt::Result {
        let (stroke, opacity) = (Short(self.stroke), Short(self.wall_opacity));
        match kind {
            Kind::Region => write!(f, r#"<g class="region {class}">"#),
            // The dashes of many lines would make patterns of their own.
            Kind::Wall if self.wall_opacity < 0.3 => {
                write!(
                    f,
                    r#"<g class="wall {class}" stroke-width="0.6" stroke-opacity="{opacity}">"#
                )
            }
            Kind::Wall => write!(
                f,
                r#"<g class="wall {class}" stroke-width="0.8" stroke-dasharray="3" stroke-opacity="{opacity}">"#
            ),
            Kind::Arc if class == "out" => {
                write!(f, r#"<g class="arc out" stroke-width="{}">"#, Short(self.stroke / 2.0))
            }
            Kind::Arc => write!(f, r#"<g class="arc {class}" stroke-width="{stroke}">"#),
            Kind::Crossing if self.crossing_radius.is_none() => {
                write!(f, r#"<g class="point {class}" fill-opacity="0" stroke-opacity="0">"#)
            }
            _ => write!(
                f,
                r#"<g class="point {class}" stroke-width="{}">"#,
                Short(self.stroke / 2.0)
            ),
        }
    }

    /// Writes an element up to the end of its attributes, and returns its name.
    pub(super) fn mark(
        &self,
        f: &mut Formatter<'_>,
        kind: Kind,
        outline: &[[f64; 2]],
    ) -> Result<&'static str, fmt::Error> {
        if let [[x, y]] = *outline {
            let radius = if kind == Kind::Vertex {
                self.vertex_radius
            } else {
                self.crossing_radius.unwrap_or(1.0)
            };
            write!(f, r#"<circle cx="{}" cy="{}" r="{}""#, Short(x), Short(y), Short(radius))?;
            return Ok("circle");
        }
        f.write_str(r#"<path d=""#)?;
        for (i, &[x, y]) in outline.iter().enumerate() {
            write!(f, "{}{},{}", if i == 0 { 'M' } else { ' ' }, Short(x), Short(y))?;
        }
        f.write_str(if kind == Kind::Region { "z\"" } else { "\"" }).map(|()| "path")
    }
}

pub(super) fn curve_class(curve: usize) -> &'static str {
    ["c0", "c1", "c2", "c3", "c4", "c5", "c6", "c7"][curve % CURVE_COLOURS.len()]
}

pub(super) fn write(f: &mut Formatter<'_>, plot: &Plot) -> fmt::Result {
    let legend = Legend::new(plot);
    let (width, height) = (LEFT + WIDTH + RIGHT, ABOVE + HEIGHT + BELOW + legend.height());
    writeln!(
        f,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{LEFT} -{ABOVE} {width} {height}">"#
    )?;
    write!(f, "<style>\n{STYLE}")?;
    for (curve, colour) in CURVE_COLOURS.iter().enumerate() {
        write!(f, ".arc.{}{{stroke:{colour}}}", curve_class(curve))?;
    }
    writeln!(f, "\n</style>")?;
    writeln!(
        f,
        r##"<rect x="-{LEFT}" y="-{ABOVE}" width="{width}" height="{height}" fill="#fff"/>"##
    )?;
    writeln!(f, r#"<clipPath id="window"><rect width="{WIDTH}" height="{HEIGHT}"/></clipPath>"#)?;
    writeln!(f, r#"<g class="cells" clip-path="url(#window)">"#)?;
    let pen = Pen::for_shapes(&plot.shapes);
    let (regions, rest) =
        plot.shapes.split_at(plot.shapes.partition_point(|s| s.kind == Kind::Region));
    write_cells(f, plot, &pen, regions)?;
    let scales = Scale::both(&plot.window);
    let [x, y] = scales.each_ref().map(|scale| Short(scale.pixel(&0.into())));
    writeln!(f, r#"<path class="axis" d="M{x},0V{HEIGHT}M0,{y}H{WIDTH}"/>"#)?;
    write_cells(f, plot, &pen, rest)?;
    writeln!(f, "</g>")?;
    write_frame(f, plot, &scales)?;
    legend.write(f, HEIGHT + BELOW)?;
    writeln!(f, "</svg>")
}

fn write_cells(f: &mut Formatter<'_>, plot: &Plot, pen: &Pen, shapes: &[Shape]) -> fmt::Result {
    let class = |shape: &Shape| match (&plot.subject, shape.kind) {
        (Subject::Set(_), _) if shape.is_inside => "in",
        (Subject::Set(_), _) => "out",
        (_, Kind::Arc) => shape.curve.map_or("", curve_class),
        _ => "",
    };
    let mut shapes: Vec<&Shape> = shapes.iter().collect();
    shapes.sort_by_key(|shape| (shape.kind, shape.is_inside, class(shape)));
    for group in shapes.chunk_by(|a, b| (a.kind, class(a)) == (b.kind, class(b))) {
        pen.begin(f, group[0].kind, class(group[0]))?;
        for Shape { kind, outline, index: [i, j], .. } in group {
            writeln!(f)?;
            let element = pen.mark(f, *kind, outline)?;
            write!(f, "><title>({i}, {j})</title></{element}>")?;
        }
        writeln!(f, "</g>")?;
    }
    Ok(())
}

fn write_frame(f: &mut Formatter<'_>, plot: &Plot, scales: &[Scale; 2]) -> fmt::Result {
    writeln!(f, r#"<rect class="frame" width="{WIDTH}" height="{HEIGHT}"/>"#)?;
    let across = Axis::new(&plot.names[0], plot.window.x());
    for (value, label) in &across.ticks {
        let x = Short(scales[0].pixel(value));
        write!(f, r#"<path class="frame" d="M{x},{HEIGHT}v5"/>"#)?;
        writeln!(f, r#"<text x="{x}" y="{}" text-anchor="middle">{label}</text>"#, HEIGHT + 20.0)?;
    }
    let up = Axis::new(&plot.names[1], plot.window.y());
    for (value, label) in &up.ticks {
        let y = Short(scales[1].pixel(value));
        write!(f, r#"<path class="frame" d="M0,{y}h-5"/>"#)?;
        writeln!(f, r#"<text x="-9" y="{y}" dy="4.5" text-anchor="end">{label}</text>"#)?;
    }
    let (x, y) = (Escaped(&across.title), Escaped(&up.title));
    writeln!(f, r#"<text x="{WIDTH}" y="{}" text-anchor="end">{x}</text>"#, HEIGHT + 38.0)?;
    writeln!(f, r#"<text x="-16" y="-12">{y}</text>"#)
}
