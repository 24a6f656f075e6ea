//! A program written against release 0.1. It compiles and passes there, and must do so here.

use std::collections::HashSet;
use std::io::Cursor;

use hullkit::approx::{self, Approximation, HalfPlane, Method, OnlineBch};
use hullkit::assoc::{self, Machine, Responders, Run, Stream};
use hullkit::filter::{self, Candidates, ColumnFilter, Sweep};
use hullkit::rank::{self, Block, BlockSize, Bloom, RankSort, Ranker, Ranking, Shuffle};
use hullkit::{
    Accumulator, Algorithm, Batch, BoundingBox, Circle, Collinear, Coord, Error, Filter, Hull,
    Integer, Location, Mask, Options, Orientation, Packing, Pixels, Point, Points, Rectangle,
    XySlices, exact,
};
use hullkit_io::{
    Chunk, Foreground, Format, Grid, Number, ReadOptions, Reader, Record, Report, Sample, SinkError,
};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

const POINTS: &[[f64; 2]] =
    &[[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [4.0, 3.0], [0.0, 3.0], [2.0, 0.0]];
const PIXELS: &[[i32; 2]] = &[[0, 0], [4, 0], [1, 1], [4, 3], [0, 3], [2, 0]];
const CORNERS: [usize; 4] = [0, 1, 3, 4];

struct Fix(f64, f64);

impl Point for Fix {
    type Coord = f64;

    fn to_xy(&self) -> [f64; 2] {
        [self.0, self.1]
    }
}

/// The user's own storage, with only the methods that the trait required.
struct Flat<'a>(&'a [f64]);

impl Points for Flat<'_> {
    type Coord = f64;

    fn len(&self) -> usize {
        self.0.len() / 2
    }

    fn point(&self, index: usize) -> [f64; 2] {
        [self.0[2 * index], self.0[2 * index + 1]]
    }
}

#[test]
fn the_facade() -> Outcome {
    let hull: Hull<f64> = hullkit::convex_hull(POINTS)?;
    assert_eq!(hull.indices(), CORNERS);
    assert_eq!(hull, hullkit::par_convex_hull(POINTS)?);
    assert_eq!(hull, hullkit::convex_hull(&Flat(POINTS.as_flattened()))?);
    let fixes: [&dyn Point<Coord = f64>; 2] = [&Fix(1.0, 1.0), &(0.0, 0.0)];
    assert_eq!(exact::graham(&fixes, Collinear::default())?.indices(), [1, 0]);
    assert_eq!(exact::graham(&XySlices::new(&[0.0, 2.0], &[1.0, 1.0])?, Collinear::Drop)?.len(), 2);

    const OPTIONS: Options = Options::new().collinear(Collinear::Keep).table_limit(1 << 20);
    assert_eq!(OPTIONS.convex_hull(POINTS)?.indices(), [0, 5, 1, 3, 4]);
    assert_eq!(OPTIONS.par_convex_hull(POINTS)?.len(), 5);
    assert_eq!(Options::default().percent(50.0).convex_hull(POINTS)?.indices(), [0, 5, 2]);
    assert_eq!(Options::new().approximate(POINTS, Method::Ach, 8)?.half_planes().len(), 8);
    let names = "auto monotone-chain graham jarvis quickhull chan rank column heap asc-jarvis asc-quickhull asc-graham masc-quickhull";
    for name in names.split(' ') {
        let algorithm: Algorithm = name.parse()?;
        assert!(Algorithm::ALL.contains(&algorithm) && algorithm.name() == algorithm.to_string());
        match Options::new().algorithm(algorithm).convex_hull(POINTS) {
            Err(Error::NeedsIntegers { method }) => {
                assert!(algorithm.needs_integers() && method == name)
            }
            found => assert_eq!(found?, hull),
        }
    }
    for filter in [Filter::Sieve, Filter::Quadrilateral, Filter::Octagon, Filter::QuadrantQueues] {
        assert_eq!(Options::new().filter(filter).convex_hull(POINTS)?, hull);
    }
    assert!(Filter::ALL.contains(&Filter::Column) && Algorithm::default() == Algorithm::Auto);

    let mask = Mask::new(&[0, 9, 9, 0, 9, 9], Packing::Bytes, [3, 2], 3)?;
    assert_eq!(hullkit::mask_hull(&mask, Pixels::Corners, Collinear::Drop).area(), 4.0);
    assert_eq!(mask.candidates(Pixels::Centres, Collinear::Drop).indices(), [1, 2, 4, 5]);
    Ok(())
}

#[test]
fn measures_and_predicates() -> Outcome {
    let hull = hullkit::convex_hull(POINTS)?;
    assert_eq!([hull.area(), hull.perimeter(), hull.diameter(), hull.width()], [12., 14., 5., 3.]);
    assert_eq!((hull.centroid(), hull.extreme([1.0, 1.0])), (Some([2.0, 1.5]), Some(2)));
    assert!(hull.intersects(&hull) && !hull.is_empty() && Hull::<f32, u64>::default().is_empty());
    let places = [[1.0, 1.0], [2.0, 0.0], [9.0, 0.0]].map(|point| match hull.locate(point) {
        Location::Inside => 1,
        Location::Boundary => 0,
        Location::Outside => -1,
    });
    assert_eq!(places, [1, 0, -1]);

    let rectangle: Rectangle = hull.min_area_rectangle().ok_or("no rectangle")?;
    assert_eq!((rectangle.size(), rectangle.centre()), ([4.0, 3.0], [2.0, 1.5]));
    assert_eq!([rectangle.angle(), rectangle.area(), rectangle.perimeter()], [0.0, 12.0, 14.0]);
    assert_eq!(rectangle.corners(), hull.vertices());
    assert_eq!(hull.min_perimeter_rectangle(), Some(rectangle));
    let circle: Circle = hull.min_enclosing_circle().ok_or("no circle")?;
    assert_eq!((circle.centre(), circle.radius()), ([2.0, 1.5], 2.5));
    let bounds = BoundingBox::new([0.0, 0.0], [4.0, 3.0])?;
    assert_eq!([hull.bounding_box(), BoundingBox::of(POINTS)?], [Some(bounds); 2]);
    assert!(bounds.contains(bounds.min()) && bounds.contains(bounds.max()));

    let turn = match hullkit::orient([0, 0], [1, 0], [0, 1]) {
        Orientation::Clockwise => -1,
        Orientation::Collinear => 0,
        Orientation::CounterClockwise => 1,
    };
    assert_eq!((turn, Orientation::Clockwise as i32), (1, -1));
    assert!(hullkit::cross_sign([0, 0], [9, 0], [5, 1], [2, 3]).is_gt());
    assert!(hullkit::dot_sign([0, 0], [9, 0], [5, 1], [2, 3]).is_lt());
    assert!(hullkit::cmp_xy([0_u16, 1], [0, 2]).is_lt());

    let polygon = geo_types::Polygon::from(&hull);
    assert_eq!(exact::graham(&polygon, Collinear::Drop)?.vertices(), hull.vertices());
    assert_eq!(hullkit::geometry_coords(&polygon.into()).len(), 5);
    Ok(())
}

#[test]
fn errors_and_trait_bounds() {
    fn describe<T: Coord>(value: T) -> (&'static str, f64) {
        (T::NAME, value.to_f64())
    }
    fn widen<T: Integer>(value: T) -> i64 {
        value.into()
    }
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe>() {}
    assert_eq!((describe(2_u32), widen(-2_i16)), (("u32", 2.0), -2));
    is_shareable::<(Hull<f32>, Batch<i64>, Accumulator<u16>, Options, Error, Report<f64>)>();
    assert_eq!(HashSet::from([Hull::<i32>::default(), Hull::default()]).len(), 1);

    let not_finite = hullkit::convex_hull(&[[0.0, 0.0], [f64::NAN, 0.0]][..]);
    assert_eq!(not_finite, Err(Error::NonFinite { index: 1 }));
    assert_eq!(XySlices::new(&[1], &[]).err(), Some(Error::LengthMismatch { x: 1, y: 0 }));
    let too_large = exact::rank(PIXELS, Collinear::Drop, 1);
    assert_eq!(too_large, Err(Error::TableTooLarge { bytes: 3, limit: 1 }));
    let percent = filter::central_percent(POINTS, 0.0);
    assert!(matches!(percent, Err(Error::InvalidArgument { name: "percent", expected: _, .. })));
    let truncated = Accumulator::<f64>::from_bytes(b"HULK");
    assert!(matches!(truncated, Err(Error::InvalidData { reason: _, .. })));
}

#[test]
fn streams_and_batches() -> Outcome {
    let (mut here, mut there) = (Accumulator::default(), Accumulator::new(Collinear::Drop));
    here.extend(10, &POINTS[..2])?;
    here.push(12, Fix(1.0, 1.0))?;
    there.extend_iter([(13, POINTS[3])])?;
    there.par_extend_iter(vec![(14, POINTS[4])])?;
    here.merge(&Accumulator::from_bytes(&there.to_bytes())?)?;
    let hull: Hull<f64, u64> = here.hull();
    assert_eq!((hull.indices(), here.count()), (&[10, 11, 13, 14][..], 5));

    let mut batch = Batch::new(here.collinear());
    batch.par_compute(POINTS, &[0_u32, 6])?;
    assert_eq!(batch.indices(), CORNERS);
    batch.compute(POINTS, &[0_i64, 5, 5, 6])?;
    assert_eq!((batch.len(), batch.is_empty(), batch.offsets()), (3, false, &[0, 4, 4, 5][..]));
    assert_eq!(batch.hull(2).ok_or("no hull")?.vertices(), &batch.vertices()[4..]);
    Ok(())
}

#[test]
fn the_named_algorithms_and_filters() -> Outcome {
    type Function = fn(&[[f64; 2]], Collinear) -> Result<Hull<f64>, Error>;
    let functions: [Function; 8] = [
        exact::adaptive,
        exact::par_adaptive,
        exact::monotone_chain,
        exact::graham,
        exact::jarvis,
        exact::quickhull,
        exact::chan,
        exact::heap,
    ];
    for function in functions {
        assert_eq!(function(POINTS, Collinear::Drop)?.indices(), CORNERS);
    }
    for function in [exact::rank, exact::column] {
        let hull = function(PIXELS, Collinear::Drop, exact::DEFAULT_TABLE_LIMIT)?;
        assert_eq!(hull.indices(), CORNERS);
    }
    let mut online: exact::Melkman<f64> = exact::Melkman::new();
    POINTS[..3].iter().try_for_each(|point| online.push(point))?;
    assert_eq!(online.hull()?, exact::melkman(&POINTS[..3], Collinear::Drop)?);

    for keep in [filter::sieve, filter::quadrilateral, filter::octagon, filter::quadrant_queues] {
        let kept: Candidates<f64> = keep(POINTS)?;
        assert_eq!(kept.reindex(exact::graham(&kept, Collinear::Drop)?).indices(), CORNERS);
    }
    let columns = ColumnFilter::new().sweep(Sweep::Y).collinear(Collinear::Drop);
    let columns = columns.table_limit(filter::DEFAULT_TABLE_LIMIT);
    let bounded = columns.bounds(BoundingBox::new([0, 0], [9, 9])?).apply(PIXELS)?;
    assert_eq!(bounded.points(), [[0, 0], [4, 0], [1, 1], [0, 3], [4, 3]]);
    assert_eq!(bounded, columns.one_pass().apply(PIXELS)?);
    Ok(())
}

#[test]
fn the_rank_crate() -> Outcome {
    fn positions<B: Block>(bloom: &Bloom<B>) -> Vec<usize> {
        bloom.shuffle().chain(bloom.fast_shuffle()).collect()
    }
    let mut bloom = Bloom::<u16>::new(16);
    assert!(bloom.insert(3) && bloom.contains(3));
    assert_eq!((bloom.blocks(), positions(&bloom)), (&[8][..], vec![3, 3]));

    let bounds = BoundingBox::new([0, 0], [4, 3])?;
    let ranker = Ranker::new(bounds, Ranking::Columns)?;
    assert_eq!((ranker.max_rank(), ranker.rank([1, 1])), (20, Some(6)));
    assert_eq!(ranker.point(6), Some([1, 1]));
    let sort = RankSort::new().ranking(Ranking::Rows).shuffle(Shuffle::Fast(BlockSize::Bits16));
    let sort = sort.bounds(bounds).table_limit(rank::DEFAULT_TABLE_LIMIT);
    assert_eq!(sort.indices(PIXELS)?, [0, 5, 1, 2, 4, 3]);
    assert_eq!(sort.ranking(Ranking::Diagonals).shuffle(Shuffle::Plain).points(PIXELS)?[1], [2, 0]);
    assert_eq!(rank::density(&rank::to_fixed_point(POINTS, 1.0)?), 0.3);
    assert!(BlockSize::Bits32.linear_threshold() < BlockSize::Bits64.dense_threshold());
    Ok(())
}

#[test]
fn the_associative_and_approximate_crates() -> Outcome {
    let machine = Machine::new(POINTS)?.with_processors(6)?;
    let runs: [Run<f64>; 4] = [
        assoc::jarvis(&machine, Collinear::Drop),
        assoc::quickhull(&machine, Collinear::Drop),
        assoc::graham(&machine, Collinear::Drop),
        assoc::masc_quickhull(&machine, Collinear::Drop, 4)?,
    ];
    assert_eq!([runs[0].steps(), runs[1].steps(), runs[3].critical_path()], [16, 26, 10]);
    assert!(runs.into_iter().all(|run| run.hull().len() == 4 && run.into_hull().area() == 12.0));
    let mut stream = Stream::new(&machine);
    let limit = stream.broadcast(1.0);
    stream.restrict(|[x, _]| x > limit);
    let saved: Responders = stream.responders();
    stream.restrict_left_of([0.0, 9.0], [1.0, 9.0]);
    assert!(!stream.any_responders());
    stream.activate(&saved);
    let least: assoc::Cell<f64> = stream.min_by(hullkit::cmp_xy).ok_or("no cell")?;
    stream.activate_all();
    assert_eq!((least.address(), least.point()), (5, [2.0, 0.0]));
    assert_eq!(stream.max_by(hullkit::cmp_xy).map(|cell| cell.address()), Some(3));
    assert_eq!(stream.steps(), 9);

    let sectors = Method::Ach.sectors_for(2.5, 0.1)?;
    assert!(Method::Ach.error_bound(2.5, sectors)? <= 0.1 && sectors < approx::MAX_SECTORS);
    let shape: Approximation = Method::Ach.approximate(POINTS, sectors)?;
    let plane: HalfPlane = shape.half_planes()[0];
    assert!(plane.offset() > 2.0 && plane.normal()[0] > 0.9 && shape.error_bound() < 0.11);
    assert!(shape.centre() == [2.0, 1.5] && shape.polygon().area() > 12.0);
    for mut online in [OnlineBch::new(8)?, OnlineBch::about(8, POINTS[0])?] {
        POINTS.iter().try_for_each(|point| online.push(point))?;
        assert_eq!(online.approximation(), Method::Bch.approximate_about(POINTS, 8, POINTS[0])?);
    }
    Ok(())
}

#[test]
fn reading_and_writing() -> Outcome {
    fn written<T: Number>(report: &Report<T>, format: Format) -> std::io::Result<String> {
        let mut text = Vec::new();
        report.write(format, &mut text).map(|()| String::from_utf8_lossy(&text).into())
    }
    let options = ReadOptions::new().columns("a", "3").group_by("who").strict(false);
    let mut reader = Reader::<f64>::new(options.decimal_comma(true).foreground(Foreground::Dark));
    let (mut seen, mut sample) = (Vec::new(), Sample::new());
    let mut sink = |chunk: Chunk<'_, f64>| -> Result<(), SinkError> {
        sample.extend(chunk.group(), chunk.points());
        seen.push((chunk.group(), chunk.first_row(), chunk.points().to_vec()));
        Ok(())
    };
    reader.read("first", &b"who;a;b\nx;1,5;2\ny;;\n"[..], &mut sink)?;
    reader.read_seekable("second", Cursor::new(b"who;a;b\ny;3;4\n"), &mut sink)?;
    let bad = reader.read("third", &b"who;a;b\ny;3;four\n"[..], &mut sink).unwrap_err();
    assert_eq!(hullkit_io::Error::line(&bad), Some(2));
    assert_eq!(seen, [(0, 0, vec![[1.5, 2.0]]), (1, 2, vec![[3.0, 4.0]])]);
    assert_eq!((reader.groups(), reader.warnings().len()), (&["x".into(), "y".into()][..], 1));
    assert!(!reader.in_degrees() && !reader.is_image() && reader.grid().is_none());

    let hull = hullkit_io::hullkit::convex_hull(POINTS)?;
    let report = Report::new(vec![Record::exact(Some("x".into()), 6, &hull)]);
    let report = report.sample(sample.into_f64()).y_down(false);
    assert_eq!(written(&report, Format::Wkt)?, "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))\n");
    assert!(written(&report, Format::CsvSummary)?.ends_with("\nx,6,4,12,14,5,3\n"));
    let octagon = Record::approximate(None, 6, &Method::Ach.approximate(POINTS, 8)?);
    assert_eq!(written(&Report::new(vec![octagon]), Format::Indices)?, "");

    let mut reader = Reader::<f64>::new(ReadOptions::default());
    reader.read("tile", &include_bytes!("inputs/tile.las")[..], |_| Ok(()))?;
    let grid: Grid = reader.grid().ok_or("no grid")?;
    assert_eq!(grid.to_world([100.0, 0.0]), [500_001.0, 4_000_000.0]);
    assert!(written(&report.in_world(grid), Format::Csv)?.contains("x,1,500000.04,4000000\n"));
    Ok(())
}

/// Each file holds the five points (0, 0), (4, 0), (2, 0), (1, 1) and (0, 3), from the id 2^40 on.
#[test]
fn stored_accumulators_open() -> Outcome {
    fn open<T: Coord>() -> Outcome {
        let file = |policy| format!("0.1/stored/accumulator-{}-{policy}.bin", T::NAME);
        for (policy, collinear, rows) in
            [("drop", Collinear::Drop, &[0, 1, 4][..]), ("keep", Collinear::Keep, &[0, 2, 1, 4])]
        {
            let accumulator = Accumulator::<T>::from_bytes(&std::fs::read(file(policy))?)?;
            let hull = accumulator.hull();
            assert!(hull.indices().iter().map(|id| id - (1 << 40)).eq(rows.iter().copied()));
            assert_eq!(hull.vertices().last().map(|last| last.map(T::to_f64)), Some([0.0, 3.0]));
            assert_eq!((accumulator.count(), accumulator.collinear()), (5, collinear));
        }
        Ok(())
    }
    let by_type =
        [open::<f64>, open::<f32>, open::<i64>, open::<i32>, open::<i16>, open::<u32>, open::<u16>];
    by_type.into_iter().try_for_each(|open| open())
}

#[test]
fn stored_serde_forms_open() -> Outcome {
    let forms: Vec<_> = include_str!("stored/hulls.jsonl").lines().collect();
    let floats: Hull<f64> = serde_json::from_str(forms[0])?;
    assert_eq!(floats.vertices(), [[-1.5, 0.0], [0.1, 0.0], [1e300, 0.0], [0.25, 5e-324]]);
    assert_eq!(floats.indices(), [3, 1, 0, 2]);
    let integers: Hull<i64, u64> = serde_json::from_str(forms[1])?;
    assert_eq!(integers.vertices(), [[i64::MIN, 0], [i64::MAX, 1]]);
    assert_eq!(integers.indices(), [u64::MAX, 7]);
    assert!(serde_json::from_str::<Hull<u16>>(forms[2])?.is_empty());

    // Formats without field names, such as bincode, store the fields in this order.
    let by_position: Hull<i32> = serde_json::from_str("[[[0,0],[1,2]],[1,0]]")?;
    let written = serde_json::to_string(&by_position)?;
    assert_eq!(written, r#"{"vertices":[[0,0],[1,2]],"indices":[1,0]}"#);
    Ok(())
}
