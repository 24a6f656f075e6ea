//! The measures of many hulls at once.

use hullkit_geom::{Hull, Hulls};
use hullkit_testkit::{POLICIES, Rng, Scalar, for_each_coord, hard, oracle};

#[test]
fn each_column_equals_the_hulls_own_measures() {
    fn run<T: Scalar>() {
        let rng = &mut Rng::with_seed(1);
        let hull =
            |at: usize| oracle::as_hull(&hard::points::<T>(rng.usize(..12), rng), POLICIES[at % 2]);
        let (each, mut hulls): (Vec<Hull<T>>, _) = ((0..300).map(hull).collect(), Hulls::default());
        each.iter().for_each(|hull| hulls.push(hull));
        // Printing compares NaN too.
        macro_rules! assert_columns {
            ($($column:ident $measure:ident),*) => {$(
                let expected = Vec::from_iter(each[7..].iter().map(|hull| hull.$measure()));
                assert_eq!(format!("{:?}", Vec::from_iter(hulls.$column(7..))), format!("{expected:?}"));
            )*};
        }
        assert_columns!(
            areas area, perimeters perimeter, diameters diameter, widths width, centroids centroid,
            bounding_boxes bounding_box, min_area_rectangles min_area_rectangle,
            min_perimeter_rectangles min_perimeter_rectangle, min_enclosing_circles min_enclosing_circle
        );
        assert_eq!(hulls.select(&[5, 2]).hull(1).as_ref(), Some(&each[2]));
    }
    for_each_coord!(run());
}

/// The fast path takes coordinates whose exponents are close, so this walks them apart.
#[test]
fn the_area_is_correctly_rounded_at_any_spread_of_magnitudes() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..6000 {
        let (top, centre) = (rng.i32(-560..520), f64::from(rng.i32(-1..2)));
        let mut value = || {
            let below = f64::from(-rng.i32(0..=round % 70)).exp2();
            (centre + (rng.f64() - 0.5) * below) * f64::from(top).exp2()
        };
        let points = Vec::from_iter((0..3 + round % 9).map(|_| [value(), value()]));
        let hull = oracle::as_hull(&points, POLICIES[0]);
        assert_eq!(hull.area(), oracle::area(hull.vertices()), "{hull:?}");
    }
}
