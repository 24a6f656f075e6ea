"""Hulls on the globe, against S2 and PROJ."""

import pickle

import dask.dataframe as dd
import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pyproj
import pytest
import shapely
import spherely

import hullkit
import hullkit.dask

GEOD = pyproj.Geod(ellps="WGS84")
CENTRES = [(6, 53), (180, -17), (40, 90), (-70, -89.5), (0, 0)]


def around(centre, metres, count, rng):
    lon, lat = (np.full(count, float(value)) for value in centre)
    reach = metres * np.sqrt(rng.random(count))
    return np.column_stack(GEOD.fwd(lon, lat, rng.uniform(0, 360, count), reach)[:2])


@pytest.mark.parametrize("metres", [500, 1e5, 1e6, 5e6])
@pytest.mark.parametrize("centre", CENTRES)
def test_s2_has_the_same_vertices_and_proj_the_same_measures(centre, metres, rng):
    points = around(centre, metres, 3000, rng)
    hull = hullkit.convex_hull(points, geographic=True)
    theirs = spherely.convex_hull(spherely.create_multipoint(points))
    corners = np.frombuffer(spherely.to_wkb(theirs), offset=13).reshape(-1, 2)[:-1]
    nearest = [
        np.argmin(abs((points - corner + 180) % 360 - 180).sum(axis=1)) for corner in corners
    ]
    assert hull.indices.tolist() == np.roll(nearest, -nearest.index(hull.indices[0])).tolist()

    area, perimeter = GEOD.polygon_area_perimeter(*hull.vertices.T)
    assert (hull.area, hull.perimeter) == pytest.approx((area, perimeter), rel=1e-6)
    a, b = np.repeat(hull.vertices, len(hull), 0), np.tile(hull.vertices, (len(hull), 1))
    assert hull.diameter == pytest.approx(GEOD.inv(*a.T, *b.T)[2].max(), rel=1e-9)

    queries = around(centre, 1.2 * metres, 500, rng)
    is_inside = hull.contains(queries)
    assert is_inside.tolist() == spherely.contains(theirs, spherely.points(*queries.T)).tolist()
    drawn = shapely.geometry.shape(hull)
    assert drawn.is_valid and (shapely.contains_xy(drawn, *queries.T) != is_inside).sum() <= 1


def fixes(rng):
    points = np.concatenate([around(centre, 2e5, 2000, rng) for centre in CENTRES])
    frame = pd.DataFrame({"who": np.repeat([*"abcde"], 2000), "lon": points[:, 0]})
    return frame.assign(lat=points[:, 1]).sample(frac=1, random_state=1, ignore_index=True)


@pytest.mark.parametrize("percent", [None, 80])
def test_groups_streams_and_dask_give_each_groups_own_hull(percent, rng):
    frame, settings = fixes(rng), {"geographic": True, "percent": percent}
    stream = pa.Table.from_batches(pa.table(frame).to_batches(700))
    results = [hullkit.grouped_hulls(table, by="who", **settings) for table in (frame, stream)]
    if percent is None:
        lazy = hullkit.dask.convex_hull(dd.from_pandas(frame, 20), by="who", geographic=True)
        results.append(lazy.compute())
    for hulls in (*results, pickle.loads(pickle.dumps(results[-1]))):
        for area, (who, rows) in zip(hulls.area, frame.groupby("who"), strict=True):
            alone = hullkit.convex_hull(rows, **settings)
            assert hulls[who].indices.tolist() == rows.index[alone.indices].tolist()
            assert hulls[who].geographic and area == alone.area


def test_geometries_and_an_accumulator(rng):
    points = around((180, -17), 1e5, 900, rng)
    hull, total = hullkit.convex_hull(points, geographic=True), hullkit.Accumulator(geographic=True)
    for chunk in np.split(points, 9):
        total = pickle.loads(pickle.dumps(total))
        total.extend(chunk)
    assert total.hull() == hull == pickle.loads(pickle.dumps(hull)) != hullkit.convex_hull(points)

    column = geopandas.GeoSeries([None, shapely.MultiPoint(points), shapely.Point(1, 2)], crs=4326)
    hulls = hullkit.convex_hulls(column, geographic=True)
    frame = hulls.to_frame()
    assert hulls[1] == hull and frame["width"].isna().all() and frame.crs == "EPSG:4326"
    assert frame.geom_type[1:].tolist() == ["MultiPolygon", "Point"] and frame.geometry[0] is None
    assert pa.table(hulls)["geometry"][1].as_py() == frame.geometry[1].wkb
    with pytest.raises(ValueError, match="not in degrees"):
        hullkit.convex_hulls(column.to_crs(3857), geographic=True)


def test_no_planar_number_passes_for_one_on_the_globe():
    points = [(0, 0), (1, 0), (0, 1)]
    hull = hullkit.convex_hull(points, geographic=True)
    for hulls in (hull, hullkit.convex_hulls([points], geographic=True)):
        for name in ("width", "centroid", "bounding_box", "min_area_rectangle"):
            with pytest.raises(ValueError, match="on the globe"):
                getattr(hulls, name)()
    with pytest.raises(ValueError, match="on the globe"):
        hullkit.convex_hull(points).intersects(hull)


def test_a_group_that_spans_the_globe_leaves_the_others():
    frame = pd.DataFrame(
        {"who": [*"abab", "a"], "lon": [0, 5, 120, 6, 240], "lat": [0, 1, 0, 1, 0]}
    )
    parts = dd.from_pandas(frame, 3)
    for call in (
        lambda: hullkit.grouped_hulls(frame, by="who", geographic=True),
        hullkit.dask.convex_hull(parts, by="who", geographic=True).compute,
    ):
        with pytest.raises(hullkit.HemisphereError, match=r"\['a'\]") as caught:
            call()
        error = pickle.loads(pickle.dumps(caught.value))
        assert error.hulls["b"].indices.tolist() == [1, 3] and np.isnan(error.hulls.area[0])
    with pytest.raises(hullkit.HemisphereError):
        hullkit.convex_hull(frame[::2], geographic=True)
    with pytest.raises(ValueError, match=r"row 2: .*latitude 120.*swapped"):
        hullkit.grouped_hulls(frame, by="who", x="lat", y="lon", geographic=True)


def test_awkward_hulls_are_drawn_as_valid_polygons(rng):
    cases = [
        [(-149.7, 0), (30.3, 0), (0, 40)],
        [(0, 89), (90, 60), (180.1, 89.999)],
        [(12.061, 38), (12.033, 38), (12.025, 38)],
        [(61, 25), (61.004, 25.004), (61.006, 25.006)],
        [(16, 60), (10, 56), (0, 46)],
        [(-53, -24), (-54, -48), (90, 86)],
        *(around((0, 90), 10, 3, rng) for _ in range(200)),
        *([(x, 81), (x - 180, 76), (x - 90, 60)] for x in rng.integers(1800, size=200) / 10),
        *rng.integers((-180, -90), (181, 91), (2000, 3, 2)),
    ]
    invalid = []
    for points in cases:
        try:
            hull = hullkit.convex_hull(points, geographic=True)
        except hullkit.HemisphereError:
            continue
        drawn = shapely.geometry.shape(hull.__geo_interface__)
        invalid += [] if drawn.is_valid else [points]
        assert len(hull) < 3 or all(part.exterior.is_ccw for part in shapely.get_parts(drawn))
        assert min(hull.vertices[:, 1]) < 0 or drawn.bounds[1] >= 0
    assert not invalid


def test_an_edge_of_nearly_180_degrees_keeps_its_side_of_the_globe():
    def area(east):
        return hullkit.convex_hull([(0, 0), (east, 0), (90, -10)], geographic=True).area

    assert area(179.9) == pytest.approx(area(178.9), rel=0.01)


def test_which_range_holds_a_fix():
    fixes = [(179, -1), (-179, -1), (180, 1), (0, 0), (2, 0), (1, 2)]
    ranges = hullkit.grouped_hulls(fixes, labels=[0, 0, 0, 1, 1, 1], geographic=True)
    assert ranges.intersects((-180, 0)).tolist() == [True, False]
    assert ranges.intersects([(0, 0), (1, 0)]).tolist() == [False, True]
