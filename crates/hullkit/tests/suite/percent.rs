//! The minimum convex polygon at a percentage.

use hullkit::filter::central_percent;
use hullkit::{BoundingBox, Error, Filter, Options};
use hullkit_testkit::Rng;
use hullkit_testkit::corpus::Corpus;
use hullkit_testkit::shapes::Shape;

#[test]
fn all_44_published_wild_boar_areas() {
    let Some(corpus) = Corpus::for_test() else { return };
    let number = |text: &String| text.parse::<f64>().unwrap();
    let (fixes, mut count) = (corpus.table("real/telemetry/puechabon-boar.csv", ','), 0);
    for row in corpus.table("real/telemetry/puechabon-published-mcp-ha.csv", ',') {
        for (name, hectares) in ["Brock", "Calou", "Chou", "Jean"].into_iter().zip(&row[1..]) {
            let points: Vec<_> = fixes
                .iter()
                .filter(|fix| fix[0] == name)
                .map(|fix| [number(&fix[2]), number(&fix[3])])
                .collect();
            let area = Options::new().percent(number(&row[0])).convex_hull(&points).unwrap().area();
            assert!((area / 1e4 - number(hectares)).abs() < 1e-9, "{name} at {} %: {area}", row[0]);
            count += 1;
        }
    }
    assert_eq!(count, 44);
}

#[test]
fn the_count_kept_follows_the_quantile_at_any_scale() {
    let points = Shape::Disk.points(1001, 1);
    for (percent, count) in [(100.0, 1001), (95.0, 951), (99.95, 1000), (2.3, 24), (0.01, 1)] {
        let kept = central_percent(&points, percent).unwrap();
        assert_eq!(kept.indices().len(), count);
        for scale in [2.0_f64.powi(1023), 2.0_f64.powi(-1000)] {
            let scaled: Vec<_> = points.iter().map(|point| point.map(|v| v * scale)).collect();
            assert_eq!(central_percent(&scaled, percent).unwrap().indices(), kept.indices());
        }
        let options = Options::new().percent(percent);
        let expected = kept.reindex(hullkit::convex_hull(&kept).unwrap());
        assert_eq!(options.convex_hull(&points).unwrap(), expected);
        assert_eq!(options.filter(Filter::QuadrantQueues).convex_hull(&points).unwrap(), expected);
    }
}

#[test]
fn ties_stay_and_bad_percentages_are_refused() {
    let far = i64::MAX - 2;
    let square = [[far, far], [far + 2, far], [far + 2, far + 2], [far, far + 2]];
    assert_eq!(central_percent(&square, 10.0).unwrap().indices(), [0, 1, 2, 3]);
    for percent in [0.0, -5.0, 100.1, f64::NAN] {
        assert!(matches!(
            central_percent(&square, percent),
            Err(Error::InvalidArgument { name: "percent", .. })
        ));
    }
}

/// The rule itself, for points whose offsets cannot overflow.
fn plainly(points: &[[f64; 2]], percent: f64) -> Vec<usize> {
    let bounds = BoundingBox::of(points).unwrap().unwrap();
    let offset = |point: &[f64; 2], axis: usize| {
        point[axis] - bounds.min()[axis].midpoint(bounds.max()[axis])
    };
    let mean = [0, 1].map(|axis| {
        points.iter().map(|point| offset(point, axis)).sum::<f64>() / points.len() as f64
    });
    let distances = Vec::from_iter(
        points
            .iter()
            .map(|point| libm::hypot(offset(point, 0) - mean[0], offset(point, 1) - mean[1])),
    );
    let mut sorted = distances.clone();
    sorted.sort_by(f64::total_cmp);
    let cut = sorted[((points.len() - 1) as f64 * percent / 100.0) as usize];
    (0..points.len()).filter(|&index| distances[index] <= cut).collect()
}

/// The filter keeps what the rule does, and the option gives their hull.
fn assert_plain(points: &[[f64; 2]], percent: f64, label: &str) {
    let kept = central_percent(points, percent).unwrap();
    assert!(kept.indices() == plainly(points, percent), "{label} at {percent}");
    let expected = kept.reindex(hullkit::convex_hull(&kept).unwrap());
    assert!(
        Options::new().percent(percent).convex_hull(points).unwrap() == expected,
        "{label} at {percent}"
    );
}

/// Long enough for a sample to bracket the cut, and for a stream. Rings and grids put many points at the cut.
#[test]
fn long_inputs_keep_the_same_points() {
    for (seed, &shape) in (0..).zip(Shape::ALL).filter(|&(_, &shape)| shape != Shape::Outlier) {
        let rng = &mut Rng::with_seed(seed);
        let (scale, shift) = ([1.0, 1e-170, 1e170][rng.usize(..3)], [0.0, 1e6][rng.usize(..2)]);
        let points = Vec::from_iter(
            shape
                .points(rng.usize(5000..50_000), seed)
                .into_iter()
                .map(|point| point.map(|value| (value + shift) * scale)),
        );
        for percent in [0.03, 50.0, 95.0, 100.0] {
            assert_plain(&points, percent, shape.name());
        }
    }
}

/// Beside 10³⁰⁰, these distances are subnormal once scaled.
#[test]
fn distances_that_underflow_still_keep_a_disk() {
    for seed in 0..10 {
        let tiny = Shape::Disk
            .points(1000, seed)
            .into_iter()
            .map(|point| point.map(|value| 10.0 * value * (-994.0_f64).exp2()));
        let mut points = vec![[1e300, 0.0], [-1e300, 0.0]];
        points.extend(tiny.flat_map(|[x, y]| [[x, y], [-x, -y]]));
        let kept = central_percent(&points, 50.0).unwrap();
        let distance = |point: &[f64; 2]| {
            libm::hypot(point[0] * (-80.0_f64).exp2(), point[1] * (-80.0_f64).exp2())
        };
        let cut = kept.points().iter().map(distance).fold(0.0, f64::max);
        assert_eq!(
            points.iter().filter(|point| distance(point) <= cut).count(),
            kept.points().len()
        );
    }
}

/// Far points put the middle of the box far from the mean, so that offsets are rounded to steps of up to a tenth of the cloud.
/// Distance is then no longer convex.
#[test]
fn coarsely_rounded_distances_keep_the_same_points() {
    for seed in 0..40 {
        let mut points = Shape::Square.points(8000, seed);
        let far = 1e13 * 1.2_f64.powi(seed as i32);
        points.iter_mut().for_each(|point| *point = point.map(|value| 8.0 * value));
        points.extend([[2.0 * far; 2], [-far; 2], [-far; 2]]);
        for percent in [30.0, 60.0, 90.0] {
            assert_plain(&points, percent, &format!("seed {seed}"));
        }
    }
}
