//! Other libraries' types.

use geo_types::{Geometry, GeometryCollection, LineString, MultiPoint, Polygon, Rect};
use hullkit_geom::{Hull, Point, Points, geometry_coords};
use hullkit_testkit::{POLICIES, Rng, hard, oracle};

#[test]
fn foreign_points_give_x_then_y() {
    assert_eq!(
        [glam::Vec2::new(1.0, 2.0).to_xy(), mint::Point2 { x: 1.0, y: 2.0 }.to_xy()],
        [[1.0, 2.0]; 2]
    );
    assert_eq!([glam::IVec2::new(1, 2).to_xy(), mint::Vector2 { x: 1, y: 2 }.to_xy()], [[1, 2]; 2]);
    assert_eq!(
        [nalgebra::Point2::new(1_u16, 2).to_xy(), nalgebra::Vector2::new(1, 2).to_xy()],
        [[1, 2]; 2]
    );
    assert_eq!(MultiPoint::from(vec![(0, 0), (1, 2)]).run::<1>(1), [[1, 2]]);
}

#[test]
fn geometries_come_in_and_a_polygon_goes_out() {
    let ring = LineString::from(vec![(0, 0), (0, 4), (1, 1), (4, 0)]);
    let polygon = Polygon::new(ring.clone(), vec![vec![(1, 0)].into()]);
    assert_eq!((Points::len(&ring), Points::len(&polygon), polygon.point(1)), (4, 5, [0, 4]));

    let inner = Geometry::GeometryCollection(GeometryCollection(vec![
        polygon.into(),
        Geometry::Point((9, 9).into()),
    ]));
    let all = Geometry::GeometryCollection(GeometryCollection(vec![
        inner,
        Rect::new((0, 0), (1, 1)).into(),
    ]));
    let coords = geometry_coords(&all);
    assert_eq!((coords.len(), &coords[4..7]), (11, &[[0, 0], [1, 0], [9, 9]][..]));

    let out = Polygon::from(&oracle::as_hull(&coords, POLICIES[0]));
    assert_eq!(out.exterior(), &LineString::from(vec![(0, 0), (4, 0), (9, 9), (0, 4), (0, 0)]));
}

#[test]
fn serde_round_trips_and_checks_the_invariants() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..300 {
        let hull = oracle::as_hull(&hard::points::<f64>(rng.usize(..20), rng), POLICIES[case % 2]);
        assert_eq!(
            serde_json::from_str::<Hull<f64>>(&serde_json::to_string(&hull).unwrap()).unwrap(),
            hull
        );
    }
    let read = |vertices: &str| {
        serde_json::from_str::<Hull<i32>>(&format!(
            r#"{{"vertices":{vertices},"indices":[0,1,2]}}"#
        ))
    };
    assert_eq!(read("[[0,0],[2,0],[0,2]]").unwrap().area(), 2.0);
    for bad in
        ["[[0,0],[0,2],[2,0]]", "[[2,0],[0,2],[0,0]]", "[[0,0],[0,0],[2,0]]", "[[0,0],[2,0]]"]
    {
        assert!(read(bad).is_err(), "{bad}");
    }
}
