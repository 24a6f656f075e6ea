//! The machine's instructions and the step counts. The facade's conformance suite checks the hulls.

use hullkit_assoc::*;
use hullkit_testkit::shapes::Shape;

#[test]
fn instructions_act_on_the_responders() {
    let points: Vec<[i32; 2]> = (0..150).map(|i| [i, i % 7]).collect();
    let machine = Machine::new(&points).unwrap();
    let mut stream = Stream::new(&machine);
    let address = |cell: Option<Cell<i32>>| cell.map(|cell| cell.address());

    stream.restrict(|[x, _]| x >= 140);
    let last_ten = stream.responders();
    assert_eq!(address(stream.max_by(|a, b| a[1].cmp(&b[1]))), Some(146));
    stream.restrict_left_of([0, 6], [1, 6]);
    assert!(!stream.any_responders());
    assert_eq!(stream.min_by(|a, b| a.cmp(&b)), None);
    stream.activate(&last_ten);
    assert_eq!(address(stream.min_by(|a, b| a[1].cmp(&b[1]))), Some(140));
    stream.activate_all();
    assert_eq!(address(stream.max_by(|a, b| a.cmp(&b))), Some(149));
    assert_eq!(stream.steps(), 10);
}

#[test]
fn steps_follow_the_hull_and_not_the_input() {
    for (shape, n) in [(Shape::Square, 100), (Shape::Square, 20_000), (Shape::Circle, 300)] {
        let machine = Machine::new(&shape.points(n, 1)).unwrap();
        let (march, quick) =
            (jarvis(&machine, Collinear::Drop), quickhull(&machine, Collinear::Drop));
        let h = march.hull().len() as u64;
        assert_eq!(
            [march.steps(), quick.steps(), quick.critical_path()],
            [3 * h + 4, 8 * h - 6, 8 * h - 6]
        );

        let paths = [1, 2, 1000].map(|streams| {
            let run = masc_quickhull(&machine, Collinear::Drop, streams).unwrap();
            assert_eq!((run.hull(), run.steps()), (quick.hull(), quick.steps()));
            run.critical_path()
        });
        assert!(paths[0] == quick.steps() && paths[1] < paths[0] && 2 * paths[1] >= paths[0]);
        assert!(paths[2] <= 2 + 4 * (2 * u64::from(h.ilog2()) + 2), "{paths:?}");

        let virtual_cells = machine.with_processors(n.div_ceil(3)).unwrap();
        assert_eq!(jarvis(&virtual_cells, Collinear::Drop).steps(), 3 * march.steps());
    }
}

#[test]
fn of_equal_triangles_an_end_is_taken() {
    let machine = Machine::new(&[[0, 0], [10, 0], [5, 4], [3, 4], [7, 4]]).unwrap();
    assert_eq!(quickhull(&machine, Collinear::Drop).hull().indices(), [0, 1, 4, 3]);
}

#[test]
fn bad_arguments_are_refused() {
    let machine = Machine::new(&[[0, 0]]).unwrap();
    assert!(matches!(
        masc_quickhull(&machine, Collinear::Drop, 0),
        Err(Error::InvalidArgument { name: "streams", .. })
    ));
    assert!(matches!(
        machine.with_processors(0),
        Err(Error::InvalidArgument { name: "processors", .. })
    ));
    assert_eq!(
        Machine::new(&[[0.0, 0.0], [f64::NAN, 0.0]]).unwrap_err(),
        Error::NonFinite { index: 1 }
    );
}
