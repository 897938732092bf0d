//! Pictures, read back from their SVG.

use cylindra_poly::Rational;
use cylindra_topology::{Plot, PlotOptions, Window};

use crate::problem;

fn draw(text: &str, window: Option<Window>) -> Plot {
    let mut options = PlotOptions::default();
    options.window = window;
    Plot::new(["x", "y"], problem(&format!("vars x, y\n{text}")).body(), &options).unwrap()
}

/// The vertices of a cell's path, or the centre of its circle.
fn outline(svg: &str, index: (usize, usize)) -> Vec<[f64; 2]> {
    let line =
        svg.lines().find(|line| line.contains(&format!("<title>{index:?}</title>"))).unwrap();
    let values: Vec<&str> = line.split('"').collect();
    if line.starts_with("<circle") {
        return vec![[values[1], values[3]].map(|number| number.parse().unwrap())];
    }
    let vertex =
        |pair: &str| <[&str; 2]>::from(pair.split_once(',').unwrap()).map(|n| n.parse().unwrap());
    values[1].trim_matches(['M', 'z']).split(' ').map(vertex).collect()
}

#[test]
fn four_branches_end_exactly_at_a_node() {
    let svg = draw("y^2 - x^3 - x^2", None).to_string();
    let node = outline(&svg, (4, 2))[0];
    for section in [2, 4] {
        assert_eq!(outline(&svg, (3, section)).last(), Some(&node));
        assert_eq!(outline(&svg, (5, section))[0], node);
    }
    assert_eq!(svg.matches("<title>(").count(), 17);
}

#[test]
fn branches_leave_the_window_along_an_asymptote() {
    // The pole is far narrower than a pixel.
    let side = [-1, 1].map(Rational::from);
    let svg = draw("10^9*x*y - 1", Window::new(side.clone(), side)).to_string();
    let (left, right) = (outline(&svg, (1, 2)), outline(&svg, (3, 2)));
    let (down, up) = (left[left.len() - 1], right[0]);
    assert!(down[0] == 320.0 && down[1] > 480.0 && up[0] == 320.0 && up[1] < 0.0);
}

#[test]
fn a_narrow_peak_is_not_missed() {
    let side = [-2, 2].map(Rational::from);
    let svg = draw("y*(1 + 10^12*(3*x - 1)^2) - 1", Window::new(side.clone(), side)).to_string();
    assert!(outline(&svg, (1, 2)).iter().any(|vertex| vertex[1] == 120.0));
}

#[test]
fn a_circle_is_round_and_in_view_at_any_scale() {
    for (centre, radius) in [("0", "1"), ("10^400", "10^399"), ("1/3", "1/10^50")] {
        let svg =
            draw(&format!("(x - {centre})^2 + (y - {centre})^2 - ({radius})^2"), None).to_string();
        let [left, right] = [2, 4].map(|line| outline(&svg, (line, 2))[0]);
        let radius = (right[0] - left[0]) / 2.0;
        assert!((150.0..240.0).contains(&radius), "{radius}");
        for [x, y] in [2, 4].into_iter().flat_map(|arc| outline(&svg, (3, arc))) {
            assert!(((x - left[0] - radius).hypot(y - left[1]) - radius).abs() < 0.05);
        }
    }
}

#[test]
fn a_curve_without_0_cells_gets_a_window_of_ordinary_size() {
    for curve in ["y - x^2", "y - (x - 100)^2", "y", "x*y - 1", "x^2*y - (x^2 - 2)^2", "1"] {
        let plot = draw(curve, None);
        for [low, high] in [plot.window().x(), plot.window().y()] {
            assert!(high - low > 1 && high - low < 20, "{curve}: {:?}", plot.window());
        }
    }
}

#[test]
fn text_is_escaped() {
    let set = problem("vars x, y\nx < y");
    let svg =
        Plot::new(["<a>", "b&\"\u{1}"], set.body(), &PlotOptions::default()).unwrap().to_string();
    assert!(svg.contains("&lt;a&gt;") && svg.contains("b&amp;&quot;\u{fffd}"));
    assert!(!svg.contains("<a>") && !svg.contains('\u{1}'));
}
