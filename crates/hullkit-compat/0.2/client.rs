//! A program written against release 0.2. It compiles and passes there, and must do so here.

use std::io::Cursor;

use hullkit::image::{self, Defect, RegionProperties, Regions};
use hullkit::{
    Accumulator, Batch, Collinear, Coord, Error, Groups, Hull, Hulls, Ids, Location, Mask, Options,
    Packing, Pixels, XySlices, sphere,
};
use hullkit_io::{Attributes, Crs, Fit, Format, ReadOptions, Reader, Record, Report};
use hullkit_table::{Geometries, Grouping, KeyColumn, KeyValues, Rows, Texts};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

const POINTS: &[[f64; 2]] =
    &[[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [4.0, 3.0], [0.0, 3.0], [2.0, 0.0]];
const PIXELS: &[[i32; 2]] = &[[0, 0], [4, 0], [1, 1], [4, 3], [0, 3], [2, 0]];
const CORNERS: [usize; 4] = [0, 1, 3, 4];
const GROUPS: &[u32] = &[1, 1, 0, 1, 0, 0];
const FIJI: &[[f64; 2]] =
    &[[179.5, -17.0], [-179.5, -17.0], [180.0, -16.5], [-179.5, -16.0], [179.5, -16.0]];
/// No hemisphere holds these four points.
const EVERYWHERE: &[[f64; 2]] = &[[0.0, -10.0], [120.0, -10.0], [-120.0, -10.0], [0.0, 80.0]];
/// The id of the first point in every stored accumulator.
const FIRST_ID: u64 = 1 << 40;

#[test]
fn the_facade() -> Outcome {
    let hull = hullkit::convex_hull_from_iter(POINTS.iter().map(|&[x, y]| (x, y)))?;
    assert_eq!(hull.indices(), CORNERS);
    assert_eq!(Options::new().percent(50.0).par_convex_hull(POINTS)?.indices(), [0, 5, 2]);
    let places = hullkit::locate_all(&hull, &[[1.0, 1.0], [2.0, 0.0], [9.0, 0.0]][..]);
    assert_eq!(places, [Location::Inside, Location::Boundary, Location::Outside]);
    let layers: Hulls<f64> = hullkit::convex_layers(POINTS, Collinear::Keep)?;
    assert_eq!((layers.offsets(), layers.indices()), (&[0, 5, 6][..], &[0, 5, 1, 3, 4, 2][..]));

    let line = geo_types::LineString::from(POINTS.to_vec());
    assert_eq!(hullkit::geometry_coords(&geo_types::Geometry::LineString(line)), POINTS);
    assert_eq!(geo_types::Polygon::from(&hull).exterior().0.len(), 5);
    Ok(())
}

#[test]
fn the_boundary_and_the_operations() -> Outcome {
    let owl = Hull::try_from_parts(vec![[0, 0], [6, 0], [6, 4], [0, 4]], vec![0_usize, 1, 2, 3])?;
    let tit = Hull::try_from_parts(vec![[3, 2], [9, 2], [9, 8]], vec!['a', 'b', 'c'])?;
    assert_eq!(owl.edges().last(), Some([[0, 4], [0, 0]]));
    assert!(owl.lower_chain().eq([[0, 0], [6, 0], [6, 4]]));
    assert!(owl.upper_chain().rev().eq([[6, 4], [0, 4], [0, 0]]));
    assert_eq!(owl.equations().ok_or("no area")?[1], [1.0, 0.0, -6.0]);
    assert_eq!(tit.diameter_ends().map(|[a, b]| [a.min(b), a.max(b)]), Some([[3, 2], [9, 8]]));
    assert_eq!(tit.width_ends(), Some([[6.0, 5.0], [9.0, 2.0]]));
    assert_eq!(owl.min_width_rectangle().map(|found| found.size()), Some([6.0, 4.0]));

    let overlap: Hull<f64, ()> = owl.intersection(&tit);
    assert_eq!(overlap.vertices(), [[3.0, 2.0], [6.0, 2.0], [6.0, 4.0], [5.0, 4.0]]);
    let sum: Hull<i32, ()> = owl.minkowski_sum(&tit)?;
    assert_eq!(sum.vertices(), [[3, 2], [15, 2], [15, 12], [9, 12], [3, 6]]);
    let far = Hull::try_from_parts(vec![[i32::MAX, 0]], vec![()])?;
    assert_eq!(owl.minkowski_sum(&far), Err(Error::Overflow));
    assert_eq!(owl.enclosing_polygon(3)?.area(), 48.0);
    assert!(matches!(owl.enclosing_polygon(2), Err(Error::InvalidArgument { .. })));

    let point = Hull::try_from_parts(vec![[9, 8]], vec![()])?;
    assert_eq!([owl.distance(&point), owl.distance_to_point((9, 8))], [Some(5.0); 2]);
    assert_eq!(owl.nearest_points(&point), Some([[6.0, 4.0], [9.0, 8.0]]));
    assert_eq!(owl.nearest_point([9, 1]), Some([6.0, 1.0]));
    assert_eq!([owl.tangents([9, 2]), owl.tangents([1, 1])], [Some([1, 2]), None]);
    assert!(owl.contains([6, 1]) && owl.intersects(&tit));
    assert_eq!(tit.map_indices(u32::from).into_parts().1, [97, 98, 99]);
    Ok(())
}

#[test]
fn a_batch_and_its_columns() -> Outcome {
    let mut batch = Batch::new(Collinear::Drop);
    batch.compute(POINTS, &[0_usize, 5, 5, 6])?;
    let alone = batch.hulls().clone();
    batch.par_compute(POINTS, &[0_usize, 5, 5, 6])?;
    let hulls: Hulls<f64> = batch.into_hulls();
    assert_eq!((&hulls, hulls.len(), hulls.is_empty()), (&alone, 3, false));
    assert_eq!((hulls.offsets(), hulls.vertices().len()), (&[0, 4, 4, 5][..], 5));
    assert!(hulls.areas(..).eq([12.0, 0.0, 0.0]) && hulls.perimeters(..1).eq([14.0]));
    assert!(hulls.diameters(0..=0).eq([5.0]) && hulls.widths(0..1).eq([3.0]));
    assert!(hulls.centroids(1..).eq([None, Some([2.0, 0.0])]));

    let first = hulls.hull(0).ok_or("no hull")?;
    assert!(hulls.diameter_ends(..1).eq([first.diameter_ends()]));
    assert!(hulls.width_ends(..1).eq([first.width_ends()]));
    assert!(hulls.bounding_boxes(..1).eq([first.bounding_box()]));
    assert!(hulls.min_area_rectangles(..1).eq([first.min_area_rectangle()]));
    assert!(hulls.min_perimeter_rectangles(..1).eq([first.min_perimeter_rectangle()]));
    assert!(hulls.min_width_rectangles(..1).eq([first.min_width_rectangle()]));
    assert!(hulls.min_enclosing_circles(..1).eq([first.min_enclosing_circle()]));

    let mut rebuilt = Hulls::default();
    hulls.iter().for_each(|hull| rebuilt.push(&hull));
    assert_eq!([&rebuilt, &hulls.iter().collect()], [&hulls; 2]);
    let (offsets, vertices, indices) = rebuilt.into_parts();
    assert_eq!(Hulls::try_from_parts(offsets, vertices, indices)?, hulls);
    assert_eq!(hulls.map_indices(|hull, index| 10 * hull + index).indices(), [0, 1, 3, 4, 25]);
    Ok(())
}

#[test]
fn groups_and_streams() -> Outcome {
    let (mut here, mut there) = (Groups::new(Collinear::Drop), Groups::default());
    here.extend(0, &POINTS[..2], &GROUPS[..2])?;
    here.extend(Ids::Each(&[2]), &POINTS[2..3], &GROUPS[2..3])?;
    there.par_extend(&[3_u64, 4, 5][..], &POINTS[3..], &GROUPS[3..])?;
    here.merge(&there)?;
    let refused = here.extend(Ids::From(6), &[[f64::NAN, 0.0]][..], &[0]);
    assert_eq!(refused, Err(Error::NonFinite { index: 0 }));
    let hulls: Hulls<f64, u64> = here.finish();
    assert_eq!((hulls.offsets(), hulls.indices()), (&[0, 3, 6][..], &[4, 2, 5, 0, 1, 3][..]));
    assert_eq!(there.par_finish().indices(), [4, 5, 3]);

    let (mut one, mut many) = (Accumulator::default(), Accumulator::new(Collinear::Drop));
    one.extend_iter((0..).zip(POINTS))?;
    many.par_extend_iter(Vec::from_iter((0..).zip(POINTS)))?;
    assert_eq!((one.hull().indices(), one.hull()), (&[0, 1, 3, 4][..], many.hull()));
    Ok(())
}

/// The facade's types are the small crates' own, and each is reached by the path that it had.
#[test]
fn the_exact_crate_alone() -> Outcome {
    use hullkit_exact::{Collinear::Drop, DEFAULT_TABLE_LIMIT as LIMIT};

    let expected: hullkit_exact::Hull<f64> = hullkit::convex_hull(POINTS)?;
    let found: [Result<_, hullkit_exact::Error>; 9] = [
        hullkit_exact::adaptive(POINTS, Drop),
        hullkit_exact::par_adaptive(POINTS, Drop),
        hullkit_exact::central_hull(POINTS, 100.0, Drop),
        hullkit_exact::chan(POINTS, Drop),
        hullkit_exact::graham(POINTS, Drop),
        hullkit_exact::heap(POINTS, Drop),
        hullkit_exact::jarvis(POINTS, Drop),
        hullkit_exact::monotone_chain(POINTS, Drop),
        hullkit_exact::quickhull(POINTS, Drop),
    ];
    assert_eq!(found.to_vec(), vec![Ok(expected.clone()); 9]);
    assert_eq!(hullkit_exact::rank(PIXELS, Drop, LIMIT)?.indices(), CORNERS);
    assert_eq!(hullkit_exact::column(PIXELS, Drop, LIMIT)?.indices(), CORNERS);
    let layers: hullkit_exact::Hulls<f64> = hullkit_exact::convex_layers(POINTS, Drop)?;
    assert_eq!(layers.hull(0).as_ref(), Some(&expected));

    let mut online = hullkit_exact::Melkman::new();
    expected.vertices().iter().try_for_each(|vertex| online.push(vertex))?;
    assert_eq!(online.hull()?, hullkit_exact::melkman(expected.vertices(), Drop)?);

    let mut stream: Accumulator<f64> = hullkit_exact::Accumulator::new(Drop);
    stream.extend(0, POINTS)?;
    let mut batch: Batch<f64> = hullkit_exact::Batch::new(Drop);
    batch.compute(POINTS, &[0_usize, 6])?;
    let mut groups: Groups<f64> = hullkit_exact::Groups::new(Drop);
    groups.extend(hullkit_exact::Ids::From(0), POINTS, &[0; 6])?;
    assert_eq!((batch.hull(0), groups.finish().hull(0)), (Some(expected), Some(stream.hull())));
    assert_eq!(hullkit::exact::adaptive(POINTS, Drop)?.indices(), CORNERS);
    Ok(())
}

#[test]
fn the_other_small_crates_alone() -> Outcome {
    let filtered: [hullkit_filter::Candidates<f64>; 5] = [
        hullkit_filter::sieve(POINTS)?,
        hullkit_filter::octagon(POINTS)?,
        hullkit_filter::quadrilateral(POINTS)?,
        hullkit_filter::quadrant_queues(POINTS)?,
        hullkit_filter::central_percent(POINTS, 100.0)?,
    ];
    for candidates in filtered {
        assert_eq!(candidates.points().len(), candidates.indices().len());
        let hull = candidates.reindex(hullkit::convex_hull(candidates.points())?);
        assert_eq!(hull.indices(), CORNERS);
        assert_eq!(hullkit_filter::locate_all(&hull, POINTS)[2], hullkit_filter::Location::Inside);
    }
    let mask: Mask<'_> =
        hullkit_filter::Mask::new(&[0b10], hullkit_filter::Packing::LowBitFirst, [2, 1], 1)?;
    let pixels = mask.candidates(hullkit_filter::Pixels::Centres, hullkit_filter::Collinear::Drop);
    assert_eq!((mask.size(), pixels.points()), ([2, 1], &[[1, 0]][..]));
    let columns = hullkit_filter::ColumnFilter::new().sweep(hullkit_filter::Sweep::Y);
    assert_eq!(columns.apply(PIXELS)?.points(), [[0, 0], [4, 0], [1, 1], [0, 3], [4, 3]]);
    assert_eq!(hullkit_filter::DEFAULT_TABLE_LIMIT, hullkit::rank::DEFAULT_TABLE_LIMIT);

    let hull: hullkit_geom::Hull<f64> = hullkit::convex_hull(POINTS)?;
    let hulls: hullkit_geom::Hulls<f64> = Hulls::from_iter([hull.clone()]);
    let bounds: Option<hullkit_geom::BoundingBox<f64>> = hull.bounding_box();
    let circle: Option<hullkit_geom::Circle> = hull.min_enclosing_circle();
    let rectangle: Option<hullkit_geom::Rectangle> = hull.min_area_rectangle();
    assert!(hulls.len() == 1 && bounds.is_some() && circle.is_some() && rectangle.is_some());
    assert_eq!(hullkit_geom::orient([0, 0], [1, 0], [2, 0]), hullkit_geom::Orientation::Collinear);
    assert_eq!(hull.locate([1.0, 1.0]), hullkit_geom::Location::Inside);

    let on_globe: sphere::Hull =
        hullkit_sphere::convex_hull(FIJI, hullkit_sphere::Collinear::Drop)?;
    let regions: Regions = hullkit_image::Regions::new(&[3_u16], [1, 1], 1)?;
    assert_eq!((on_globe.len(), regions.labels()), (4, &[3][..]));
    Ok(())
}

#[test]
fn the_globe() -> Outcome {
    let hull: sphere::Hull = sphere::convex_hull(FIJI, Collinear::Drop)?;
    assert_eq!((hull.indices(), hull.vertices()[0]), (&[1, 3, 4, 0][..], FIJI[1]));
    let measures = [hull.area(), hull.perimeter(), hull.diameter()];
    assert_eq!(measures.map(f64::round), [11_815_019_730.0, 434_848.0, 153_768.0]);
    assert!(hull.is_polygon() && !hull.is_empty() && sphere::Hull::default().is_empty());
    assert!(hull.pieces().len() == 2 && hull.boundary().len() > hull.len());
    let locator: sphere::Locator = hull.locator();
    assert_eq!([hull.locate([-180.0, -16.5]), locator.locate(FIJI[2])], [Location::Inside; 2]);
    assert!(hull.contains(FIJI[0]) && !hull.contains([0.0, 0.0]));
    assert_eq!(hull.intersection(&hull)?.vertices(), hull.vertices());
    let rebuilt = sphere::Hull::try_from_parts(hull.vertices().to_vec(), vec![2, 4, 5, 1])?;
    assert_eq!(rebuilt.map_indices(|id| id - 1), hull);
    assert_eq!(sphere::central_percent(FIJI, 20.0)?, [2]);

    let mut here = sphere::Accumulator::new(Collinear::Drop);
    let mut there = here.clone();
    here.extend(0, &FIJI[..2])?;
    there.extend(sphere::Ids::Each(&[2, 3, 4]), &FIJI[2..])?;
    here.merge(&sphere::Accumulator::from_bytes(&there.to_bytes())?)?;
    assert_eq!((here.count(), &here.hull()?), (5, &hull));

    let [mut here, mut there] = [Collinear::Drop; 2].map(sphere::Groups::new);
    here.extend(0, FIJI, &[0; 5])?;
    there.par_extend(5, EVERYWHERE, &[1; 4])?;
    here.merge(&there)?;
    let found: Vec<Result<sphere::Hull, sphere::Error>> = here.finish();
    assert_eq!(found[0], Ok(hull));
    assert!(
        matches!(&found[1], Err(sphere::Error::NoHemisphere { witnesses }) if !witnesses.is_empty())
    );
    assert!(there.par_finish()[1].is_err());

    let beyond = sphere::convex_hull(&XySlices::new(&[0.0], &[95.0])?, Collinear::Drop);
    assert_eq!(beyond, Err(sphere::Error::OutOfRange { index: 0, point: [0.0, 95.0] }));
    let not_finite = sphere::convex_hull(&[[f64::NAN, 0.0]][..], Collinear::Drop);
    assert_eq!(not_finite, Err(sphere::Error::Invalid(Error::NonFinite { index: 0 })));
    Ok(())
}

#[test]
fn images() -> Outcome {
    let regions = Regions::new(&[7_u16, 7, 7, 0, 7, 0, 7, 2, 7, 0, 7, 2], [4, 3], 4)?;
    assert_eq!(regions.labels(), [2, 7]);
    assert!(regions.hulls(Pixels::Corners, Collinear::Drop).areas(..).eq([2.0, 9.0]));
    let [bar, arch]: [RegionProperties; 2] =
        Vec::from_iter(regions.properties()).try_into().map_err(|_| "not two regions")?;
    assert_eq!((arch.label(), arch.area(), arch.area_convex()), (7, 7, 9));
    assert_eq!([bar.solidity(), bar.feret_diameter_max(), bar.feret_diameter_min()], [1., 2., 1.]);
    assert_eq!([bar.feret_angle_max(), bar.feret_angle_min()], [std::f64::consts::FRAC_PI_2, 0.0]);

    let mask = Mask::new(&[9, 0, 9, 0], Packing::Bytes, [4, 1], 4)?;
    assert_eq!(image::convex_hull_image(&mask), [true, true, true, false]);
    let contour = [[0, 0], [4, 0], [4, 3], [2, 1], [0, 3]];
    let defects: Vec<Defect> = image::convexity_defects(&contour[..])?;
    let parts = |found: &Defect| (found.start(), found.end(), found.farthest(), found.depth());
    assert!(defects.iter().map(parts).eq([(2, 4, 3, 2.0)]));
    Ok(())
}

#[test]
fn tables() -> Outcome {
    let names: &Texts<'_> = &|row| (GROUPS[row] == 1).then_some(&b"owl"[..]);
    let columns = [
        KeyColumn::Texts { len: 6, texts: names },
        KeyColumn::Integers { values: &[-5; 6], nulls: Some(&[false; 6]) },
    ];
    let mut grouping = Grouping::new(Collinear::Drop, columns.len()).percent(100.0)?;
    grouping.set_threads(2);
    grouping.extend(POINTS, &Rows::new(&columns).ids(10))?;
    let (keys, hulls) = grouping.finish()?;
    assert_eq!(keys[0], KeyValues::Texts(vec![Some(b"owl".to_vec()), None]));
    assert_eq!(keys[1], KeyValues::Integers(vec![Some(-5); 2]));
    assert_eq!(hulls.indices(), [10, 11, 13, 14, 12, 15]);

    let mut geometries = Geometries::new();
    geometries.push_text(b"SRID=4326;LINESTRING (179 0, -179 0)")?;
    geometries.push_missing();
    geometries
        .push_wkb(&[&[1, 1, 0, 0, 0][..], &180_f64.to_le_bytes(), &1_f64.to_le_bytes()].concat())?;
    assert_eq!(geometries.srid(), Some(4326));
    let (offsets, points, missing) = geometries.into_parts();
    assert_eq!((&offsets[..], &missing[..]), (&[0, 2, 2, 3][..], &[false, true, false][..]));

    let columns = [KeyColumn::Integers { values: &[8; 3], nulls: None }];
    let mut grouping = Grouping::new(Collinear::Drop, 1).geographic()?;
    grouping.extend(&points[..], &Rows::new(&columns).offsets(&offsets))?;
    assert_eq!(grouping.finish_geographic()?.1.remove(0)?.indices(), [2, 0, 1]);

    let mut grouping = Grouping::new(Collinear::Drop, 1);
    let bad = [[0.0, 0.0], [f64::NAN, 0.0], [1.0, 1.0]];
    let error: hullkit_table::Error = grouping.extend(&bad[..], &Rows::new(&columns)).unwrap_err();
    assert!(error.row() == Some(1) && !error.cause().is_empty());
    Ok(())
}

fn written(report: &Report<f64>, format: Format) -> Outcome<String> {
    let mut text = Vec::new();
    report.write(format, &mut text)?;
    Ok(String::from_utf8(text)?)
}

/// The reader once it has read a file, and the points of the first group.
fn read(options: ReadOptions, file: &[u8]) -> Outcome<(Reader<f64>, Vec<[f64; 2]>)> {
    let (mut reader, mut points) = (Reader::new(options), Vec::new());
    reader.read_seekable("file", Cursor::new(file.to_vec()), |chunk| {
        points.extend(chunk.points().iter().filter(|_| chunk.group() == 0));
        Ok(())
    })?;
    Ok((reader, points))
}

#[test]
fn reading_and_writing() -> Outcome {
    let options = ReadOptions::new().group_by_all(["animal", "year"]).only("animal", "wren");
    let (reader, points) = read(options, include_bytes!("inputs/tracks.parquet"))?;
    let attributes: &[Attributes] = reader.attributes();
    assert_eq!((attributes.len(), points.len(), reader.crs().is_none()), (2, 6, true));
    let record = Record::exact(None, 6, &hullkit::convex_hull(POINTS)?);
    let report = Report::new(vec![record.attributes(attributes[0].clone().percent(95.0))]);
    let summary = "animal,year,percent,points,vertices,area,perimeter,diameter,width\n";
    assert_eq!(
        written(&report, Format::CsvSummary)?,
        format!("{summary}wren,2021,95,6,4,12,14,5,3\n")
    );

    let options = ReadOptions::new().geometry("geometry").each(true);
    let (reader, points) = read(options, include_bytes!("inputs/plots.parquet"))?;
    let crs: Crs = reader.crs().ok_or("no reference system")?;
    assert!(crs.to_string().contains("32633") && reader.attributes().len() == 4);
    let hull = hullkit::convex_hull(&points[..])?;
    let report = || Report::new(vec![Record::exact(None, 7, &hull)]).crs(Some(crs.clone()));
    assert!(report().warning(Format::Wkt).is_some() && report().warning(Format::GeoJson).is_none());
    let mut parquet = Vec::new();
    report().write(Format::Parquet, &mut parquet)?;
    let (reader, ring) = read(ReadOptions::new(), &parquet)?;
    assert!(reader.crs().is_some_and(|crs| crs.to_string().contains("32633")));
    assert_eq!(ring[..5], *hull.vertices());
    for (fit, measures) in
        [(Fit::Rectangle, ",7,4,12,14,"), (Fit::Circle, ",2.5,7,128,"), (Fit::Polygon(5), "7,5,9,")]
    {
        let summary = written(&report().fitted(fit)?, Format::CsvSummary)?;
        assert!(summary.contains(measures), "{summary}");
    }

    let options = ReadOptions::new().geographic(true).group_by("bird");
    let (reader, points) = read(options, include_bytes!("inputs/birds.csv"))?;
    assert_eq!((&points[..], reader.in_degrees()), (FIJI, true));
    let on_globe = Record::geographic(5, sphere::convex_hull(FIJI, Collinear::Drop)?);
    let report = Report::new(vec![on_globe, Record::without_hull(4)]);
    let report = report.crs(Some(Crs::default_degrees()));
    assert!(written(&report, Format::Wkt)?.starts_with("MULTIPOLYGON"));
    assert!(written(&report, Format::CsvSummary)?.ends_with("\n4,0,,,,\n"));
    Ok(())
}

fn stored(name: &str) -> std::io::Result<Vec<u8>> {
    std::fs::read(format!("0.2/stored/{name}.bin"))
}

fn rows(ids: &[u64]) -> Vec<u64> {
    ids.iter().map(|id| id - FIRST_ID).collect()
}

/// Each file but the empty one holds `POINTS`.
#[test]
fn stored_accumulators_open() -> Outcome {
    fn open<T: Coord>() -> Outcome {
        for (policy, collinear, expected) in [
            ("drop", Collinear::Drop, &[0, 1, 3, 4][..]),
            ("keep", Collinear::Keep, &[0, 5, 1, 3, 4]),
        ] {
            let bytes = stored(&format!("accumulator-{}-{policy}", T::NAME))?;
            let accumulator = Accumulator::<T>::from_bytes(&bytes)?;
            let hull = accumulator.hull();
            assert_eq!(rows(hull.indices()), expected);
            assert_eq!(hull.vertices().last().map(|last| last.map(T::to_f64)), Some([0.0, 3.0]));
            assert_eq!((accumulator.count(), accumulator.collinear()), (6, collinear));
        }
        Ok(())
    }
    assert!(Accumulator::<f64>::from_bytes(&stored("accumulator-empty")?)?.hull().is_empty());
    let by_type =
        [open::<f64>, open::<f32>, open::<i64>, open::<i32>, open::<i16>, open::<u32>, open::<u16>];
    by_type.into_iter().try_for_each(|open| open())
}

/// The files named `equator` hold (0, 0), (4, 0), (1, 1), (2, 0) and (0, 3). The others hold `FIJI`,
/// `EVERYWHERE` or no points.
#[test]
fn stored_accumulators_of_the_globe_open() -> Outcome {
    for (policy, collinear, expected) in
        [("drop", Collinear::Drop, &[0, 1, 4][..]), ("keep", Collinear::Keep, &[0, 3, 1, 4])]
    {
        let open = |name: &str| -> Outcome<_> {
            Ok(sphere::Accumulator::from_bytes(&stored(&format!("globe-{name}-{policy}"))?)?)
        };
        let equator = open("equator")?;
        assert_eq!((equator.count(), equator.collinear()), (5, collinear));
        assert_eq!(rows(equator.hull()?.indices()), expected);

        let mut total = open("empty")?;
        assert!(total.count() == 0 && total.hull()?.is_empty());
        total.merge(&open("fiji")?)?;
        assert_eq!(total.hull()?.vertices(), [1, 3, 4, 0].map(|row| FIJI[row]));

        let everywhere = open("everywhere")?;
        total.merge(&everywhere)?;
        assert_eq!((everywhere.count(), total.count()), (4, 9));
        for state in [everywhere, total] {
            assert!(matches!(state.hull(), Err(sphere::Error::NoHemisphere { .. })));
        }
    }
    Ok(())
}

#[test]
fn stored_serde_forms_open() -> Outcome {
    let forms: Vec<_> = include_str!("stored/hulls.jsonl").lines().collect();
    let kept: Hull<f64> = serde_json::from_str(forms[0])?;
    assert_eq!(kept, hullkit::exact::adaptive(POINTS, Collinear::Keep)?);
    let streamed: Hull<i32, u64> = serde_json::from_str(forms[1])?;
    assert_eq!((rows(streamed.indices()), streamed.area()), (vec![0, 1, 3, 4], 12.0));
    let constructed: Hull<f64, ()> = serde_json::from_str(forms[2])?;
    assert_eq!(constructed, kept.intersection(&kept));
    assert_eq!(serde_json::to_string(&constructed)?, forms[2]);
    Ok(())
}
