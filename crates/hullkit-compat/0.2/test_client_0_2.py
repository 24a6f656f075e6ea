"""A program written against release 0.2. It passes there, and must do so here."""

import pickle
from pathlib import Path

import dask.array as da
import dask.dataframe as dd
import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely

import hullkit
import hullkit.dask

STORED = Path(__file__).parent / "stored"
POINTS = np.array([[0, 0], [4, 0], [1, 1], [4, 3], [0, 3], [2, 0]], dtype=float)
FIJI = np.array([[179.5, -17], [-179.5, -17], [180, -16.5], [-179.5, -16], [179.5, -16]])
FIJI_AREA = pytest.approx(11_815_019_730.27, rel=1e-10)
# No hemisphere holds these four points.
EVERYWHERE = np.array([[0, -10], [120, -10], [-120, -10], [0, 80]], dtype=float)
TABLE = pd.DataFrame(POINTS, columns=["x", "y"]).assign(who=list("bbabaa"), year=[1, 1, 1, 2, 1, 1])
LABEL_IMAGE = np.array([[7, 7, 7, 0], [7, 0, 7, 2], [7, 0, 7, 2]])
MEASURES = ["area", "perimeter", "diameter", "width"]


def test_inputs_of_one_hull():
    hull = hullkit.convex_hull(
        points=TABLE,
        y="y",
        x="x",
        algorithm="auto",
        collinear="drop",
        percent=None,
        missing="error",
        geographic=False,
        threads=1,
    )
    assert hull.indices.tolist() == [0, 1, 3, 4] and not hull.geographic
    columns = {"x": POINTS[:, 0], "y": POINTS[:, 1]}
    shape = shapely.multipoints(POINTS)
    for points in (columns, pa.table(columns), pl.DataFrame(columns), shape, iter(POINTS.tolist())):
        assert hullkit.convex_hull(points) == hull
    with_a_gap = np.vstack([[np.nan, 0], POINTS])
    assert hullkit.convex_hull(with_a_gap, missing="skip").indices.tolist() == [1, 2, 4, 5]
    with pytest.warns(UserWarning):
        assert len(hullkit.convex_hull(POINTS, percent=0.95)) == 1


def test_the_boundary_and_further_measures():
    hull = hullkit.convex_hull(POINTS)
    assert hull.edges[0].tolist() == [[0, 0], [4, 0]]
    assert hull.simplices.tolist() == [[0, 1], [1, 3], [3, 4], [4, 0]]
    assert hull.equations.tolist() == [[0, -1, 0], [1, 0, -4], [0, 1, -3], [-1, 0, 0]]
    assert hull.lower_chain.tolist() == [[0, 0], [4, 0], [4, 3]]
    assert hull.upper_chain.tolist() == [[0, 0], [0, 3], [4, 3]]
    assert np.hypot(*np.subtract(*hull.diameter_ends)) == 5
    assert np.hypot(*np.subtract(*hull.width_ends)) == 3
    assert shapely.geometry.shape(hull.min_width_rectangle()).area == 12


def test_operations():
    owl = hullkit.convex_hull([(0, 0), (6, 0), (6, 4), (0, 4)])
    tit = hullkit.convex_hull([(3, 2), (9, 2), (9, 8)])
    assert owl.intersection(other=tit).vertices.tolist() == [[3, 2], [6, 2], [6, 4], [5, 4]]
    assert owl.minkowski_sum(other=owl).area == 96
    assert owl.enclosing_polygon(max_vertices=3).area == 48
    assert (owl.distance(other=tit), owl.distance((9, 8))) == (0, 5)
    assert owl.distance([[9, 8], [1, 1]]).tolist() == [5, 0]
    assert owl.intersects([[9, 8], [1, 1]]).tolist() == [False, True]
    assert owl.nearest_points(other=(9, 8)).tolist() == [[6, 4], [9, 8]]
    assert owl.tangents(point=(9, 2)) == (1, 2) and owl.tangents((1, 1)) is None

    both = hullkit.convex_hulls([owl.vertices, tit.vertices])
    assert both.intersection(other=tit).area.tolist() == [4, 18]
    assert both.minkowski_sum(other=both).area.tolist() == [96, 72]
    assert both.enclosing_polygon(max_vertices=3).area.tolist() == [48, 18]
    assert both.intersects(other=(9, 8)).tolist() == [False, True]
    assert both.distance(other=(9, 8)).tolist() == [5, 0]
    assert both.nearest_points(other=(9, 8))[0].tolist() == [[6, 4], [9, 8]]


def assert_is_grouped_by_who(hulls):
    assert isinstance(hulls, hullkit.Hulls) and list(hulls) == hulls.labels.tolist() == ["a", "b"]
    assert (hulls.offsets.tolist(), hulls.indices.tolist()) == ([0, 3, 6], [4, 2, 5, 0, 1, 3])
    assert hulls.area.tolist() == [0.5, 6] and hulls["b"].perimeter == 12


@pytest.mark.parametrize("make", [pd.DataFrame, pa.table, pl.DataFrame, dict])
def test_groups_of_a_table(make):
    table = make({name: TABLE[name].tolist() for name in TABLE})
    hulls = hullkit.grouped_hulls(
        points=table,
        y="y",
        by="who",
        x="x",
        collinear="drop",
        percent=100,
        missing="skip",
        geographic=False,
        threads=2,
    )
    assert_is_grouped_by_who(hulls)
    pairs = hullkit.grouped_hulls(table, by=["who", "year"])
    assert list(pairs) == [("a", 1), ("b", 1), ("b", 2)] and pairs["b", 2].indices.tolist() == [3]
    assert pairs.key_columns["year"].tolist() == [1, 1, 2]


def test_measures_as_columns():
    hulls = hullkit.grouped_hulls(TABLE, by="who")
    assert [getattr(hulls, name)[1] for name in MEASURES] == [6, 12, 5, 2.4]
    assert hulls.centroid[1].tolist() == [8 / 3, 1]
    assert hulls.bounding_box.tolist() == [[0, 0, 2, 3], [0, 0, 4, 3]]
    assert hulls.diameter_ends.shape == hulls.width_ends.shape == (2, 2, 2)
    rectangles = hulls.min_perimeter_rectangle()
    assert isinstance(rectangles, hullkit.Rectangles) and rectangles.corners.shape == (2, 4, 2)
    assert (rectangles.centre[1].tolist(), rectangles.size[1].tolist()) == ([2, 1.5], [4, 3])
    assert rectangles.angle[1] == 0 and hulls.min_area_rectangle().area[1] == pytest.approx(12)
    assert hulls.min_width_rectangle().size[1].min() == pytest.approx(2.4)
    circles = hulls.min_enclosing_circle()
    assert isinstance(circles, hullkit.Circles)
    assert (circles.centre[1].tolist(), circles.radius[1]) == ([2, 1.5], 2.5)

    assert shapely.area(hulls.to_shapely()).tolist() == [0.5, 6]
    assert list(hulls.to_frame()) == pa.table(hulls).column_names == ["who", *MEASURES, "geometry"]
    assert pl.Series(hulls).struct.unnest()["area"].to_list() == [0.5, 6]
    with_a_null = hullkit.grouped_hulls(TABLE.assign(who=["b", "b", None] * 2), by="who")
    assert list(with_a_null) == ["b", None] and with_a_null[None].indices.tolist() == [2, 5]


def assert_is_of_the_series(hulls):
    frame = hulls.to_frame()
    assert (frame.index.tolist(), frame.crs.to_epsg()) == ([10, 20], 32633)
    assert hulls.area[0] == 12 and np.isnan(hulls.area[1]) and hulls.to_shapely()[1] is None


def test_geometries_and_layers():
    shape = shapely.multipoints(POINTS)
    series = gpd.GeoSeries([shape, None], index=[10, 20], crs=32633)
    assert_is_of_the_series(
        hullkit.convex_hulls(geometries=series, collinear="drop", geographic=False, threads=None)
    )
    for geometry in (shape, shape.wkt, shape.wkb, shape.wkb_hex, POINTS):
        assert hullkit.convex_hulls([geometry] * 2).indices.tolist() == [0, 1, 3, 4] * 2
    layers = hullkit.convex_layers(points=POINTS[:, 0], y=POINTS[:, 1], collinear="keep")
    assert [layer.indices.tolist() for layer in layers.values()] == [[0, 5, 1, 3, 4], [2]]


def assert_is_the_defect(defects):
    assert isinstance(defects, hullkit.Defects) and len(defects) == 1
    assert (defects.start[0], defects.end[0], defects.farthest[0], defects.depth[0]) == (2, 4, 3, 2)


def test_images():
    hulls = hullkit.region_hulls(labels=LABEL_IMAGE, pixels="corners", collinear="drop")
    assert (list(hulls), hulls.area.tolist()) == ([2, 7], [2, 9])
    assert hullkit.mask_hull(LABEL_IMAGE == 7, pixels="centers").area == 4
    assert hullkit.convex_hull_image(mask=LABEL_IMAGE == 7).tolist() == [[1, 1, 1, 0]] * 3
    table = hullkit.region_properties(labels=LABEL_IMAGE)
    names = ["label", "area", "area_convex", "solidity", "feret_diameter_min", "feret_angle_min"]
    assert [table[name][0] for name in names] == [2, 2, 2, 1, 1, 0]
    assert (table["feret_diameter_max"][0], table["feret_angle_max"][0]) == (2, np.pi / 2)
    assert_is_the_defect(
        hullkit.convexity_defects(contour=[[0, 0], [4, 0], [4, 3], [2, 1], [0, 3]])
    )


def assert_is_fiji(hull):
    assert hull.geographic and hull.indices.tolist() == [1, 3, 4, 0] and hull.area == FIJI_AREA


def assert_only_fiji_has_a_hull(error):
    assert isinstance(error, hullkit.HemisphereError) and isinstance(error, ValueError)
    assert error.labels == ["all"] and np.isnan(error.hulls.area[0])
    assert_is_fiji(error.hulls["fiji"])


def test_the_globe():
    hull = hullkit.convex_hull(*FIJI.T, geographic=True)
    assert_is_fiji(hull)
    assert (hull.perimeter, hull.diameter) == pytest.approx((434_847.848, 153_768.337))
    assert hull.locate([[-180, -16.5], FIJI[0], [0, 0]]).tolist() == [1, 0, -1]
    assert hull.intersection(hull).area == FIJI_AREA
    assert hull.__geo_interface__["type"] == "MultiPolygon"
    assert_is_fiji(hullkit.convex_hulls([FIJI], geographic=True)[0])
    assert len(hullkit.convex_hull(FIJI, geographic=True, percent=60)) == 3
    with pytest.raises(ValueError):
        hull.min_enclosing_circle()
    with pytest.raises(ValueError):
        hullkit.convex_hull([[0, 95]], geographic=True)
    with pytest.raises(hullkit.HemisphereError) as caught:
        labels = ["fiji"] * 5 + ["all"] * 4
        hullkit.grouped_hulls(np.vstack([FIJI, EVERYWHERE]), labels=labels, geographic=True)
    assert_only_fiji_has_a_hull(caught.value)

    here, there = (hullkit.Accumulator(collinear="drop", geographic=True) for _ in range(2))
    here.extend(FIJI[:2])
    there.extend(FIJI[2:], ids=[2, 3, 4])
    here.merge(there)
    assert here.geographic and here.count == 5 and here.hull() == hull


def test_dask():
    frame = dd.from_pandas(TABLE, 2)
    hulls = hullkit.dask.convex_hull(
        points=frame, x="x", y="y", by="who", collinear="drop", missing="skip", geographic=False
    ).compute()
    assert isinstance(hulls, dict)
    assert_is_grouped_by_who(hulls)
    pairs = hullkit.dask.convex_hull(frame, by=["who", "year"]).compute()
    assert dict(pairs) == dict(hullkit.grouped_hulls(TABLE, by=["who", "year"]))
    lazy = hullkit.dask.convex_hull(da.from_array(FIJI, chunks=2), geographic=True)
    assert_is_fiji(lazy.compute())


def test_pickles_open():
    stored = pickle.loads((STORED / "objects.pickle").read_bytes())
    hull = hullkit.convex_hull(POINTS)
    dtypes = [found.vertices.dtype for found in stored["hulls"]]
    assert dtypes == ["f8", "f4", "i8", "i4", "i2", "u4", "u2"]
    assert stored["hulls"] == [hull] * 7 and len(stored["empty"]) == 0
    assert (len(stored["constructed"]), stored["constructed"].area) == (3, 24)
    assert stored["rectangle"] == hull.min_area_rectangle()
    assert stored["circle"] == hull.min_enclosing_circle()
    assert isinstance(stored["rectangles"], hullkit.Rectangles)
    assert stored["rectangles"].area.tolist() == pytest.approx([1, 12])
    assert isinstance(stored["circles"], hullkit.Circles) and stored["circles"].radius[1] == 2.5
    assert stored["approximation"].polygon.contains(POINTS).all()
    assert_is_the_defect(stored["defects"])

    for name in ("groups", "groups after a look-up", "groups by labels", "dask"):
        assert_is_grouped_by_who(stored[name])
    assert isinstance(stored["dask"], dict)
    assert stored["groups"].to_frame()["who"].tolist() == ["a", "b"]
    assert stored["two keys"]["b", 2].indices.tolist() == [3]
    assert stored["two keys"].key_columns["year"].tolist() == [1, 1, 2]
    assert list(stored["null key"]) == ["b", None] and stored["null key"][None].area == 0.5
    assert stored["geometries"].area[0] == 6 and stored["geometries"].to_shapely()[1] is None
    assert stored["geometries"].to_frame().crs.to_epsg() == 32633
    assert stored["layers"].indices.tolist() == [0, 1, 3, 4, 2, 5]
    assert (list(stored["regions"]), stored["regions"].area.tolist()) == ([2, 7], [2, 9])

    accumulator = stored["accumulator"]
    accumulator.extend([[9, 9]])
    assert accumulator.dtype == np.int32 and accumulator.hull().indices.tolist() == [0, 5, 1, 6, 4]

    for found in (stored["globe"], stored["globe groups"][7], stored["globe accumulator"].hull()):
        assert_is_fiji(found)
    assert stored["globe groups"].area[0] == FIJI_AREA
    assert_only_fiji_has_a_hull(stored["error"])


def test_a_pickle_that_holds_an_index_and_a_reference_system_opens():
    assert_is_of_the_series(pickle.loads((STORED / "geopandas.pickle").read_bytes()))


def stored_accumulator(name):
    return hullkit.Accumulator.from_bytes((STORED / f"{name}.bin").read_bytes())


@pytest.mark.parametrize("name", ["f64", "f32", "i64", "i32", "i16", "u32", "u16"])
def test_accumulators_bytes_open(name):
    hull = stored_accumulator(f"accumulator-{name}-keep").hull()
    assert hull.vertices.dtype == f"{name[0]}{int(name[1:]) // 8}"
    assert ((hull.indices - 2**40).tolist(), hull.area) == ([0, 5, 1, 3, 4], 12)


@pytest.mark.parametrize(("policy", "rows"), [("drop", [0, 1, 4]), ("keep", [0, 3, 1, 4])])
def test_the_globes_bytes_open(policy, rows):
    equator = stored_accumulator(f"globe-equator-{policy}")
    assert (equator.geographic, equator.collinear, equator.count) == (True, policy, 5)
    assert (equator.hull().indices - 2**40).tolist() == rows
    assert stored_accumulator(f"globe-fiji-{policy}").hull().area == FIJI_AREA
    assert len(stored_accumulator(f"globe-empty-{policy}").hull()) == 0
    everywhere = stored_accumulator(f"globe-everywhere-{policy}")
    with pytest.raises(hullkit.HemisphereError):
        everywhere.hull()
