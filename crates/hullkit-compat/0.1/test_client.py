"""A program written against release 0.1. It passes there, and must do so here."""

import pickle
from collections.abc import Mapping
from dataclasses import astuple
from pathlib import Path

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import hullkit
import hullkit.dask

STORED = Path(__file__).parent / "stored"
POINTS = np.array([[0, 0], [4, 0], [1, 1], [4, 3], [0, 3], [2, 0]], dtype=float)
LABELS = ["b", "b", "a", "b", "a", "a"]


def test_one_hull():
    hull = hullkit.convex_hull(
        points=POINTS, y=None, algorithm="auto", collinear="drop", percent=None, threads=None
    )
    assert isinstance(hull, hullkit.Hull) and isinstance(hullkit.__version__, str)
    assert (hull.indices.tolist(), hull.indices.dtype, len(hull)) == ([0, 1, 3, 4], np.int64, 4)
    assert hull == hullkit.convex_hull(*POINTS.T, algorithm="graham", threads=2)
    assert hull == hullkit.convex_hull(pd.DataFrame(POINTS[:, ::-1], columns=["Lat", "Lon"]))
    assert hull == hullkit.convex_hull(pd.DataFrame(POINTS, columns=["a", "b"]))
    assert hullkit.convex_hull(POINTS.astype("i4")[:, None]).vertices.dtype == np.int32
    assert hullkit.convex_hull(POINTS.tolist(), collinear="keep").indices[1] == 5
    assert hullkit.convex_hull(POINTS, percent=50).indices.tolist() == [0, 5, 2]

    assert (hull.area, hull.perimeter, hull.diameter, hull.width) == (12, 14, 5, 3)
    assert (hull.centroid, hull.bounding_box) == ((2, 1.5), (0, 0, 4, 3))
    corners = ((0, 0), (4, 0), (4, 3), (0, 3))
    assert hull.min_area_rectangle() == hullkit.Rectangle(corners, (2, 1.5), (4, 3), 0, 12)
    assert astuple(hull.min_perimeter_rectangle()) == (corners, (2, 1.5), (4, 3), 0, 12)
    assert hull.min_enclosing_circle() == hullkit.Circle(centre=(2, 1.5), radius=2.5)
    assert hull.locate([[1, 1], [2, 0], [9, 0]]).tolist() == [1, 0, -1]
    assert hull.contains([1], y=[1])[0] and hull.contains((2, 0)) and hull.intersects(other=hull)
    assert hull.extreme(direction=(1, 1)) == 2 and len({hull, hullkit.convex_hull(POINTS)}) == 1
    assert hull.__geo_interface__ == {"type": "Polygon", "coordinates": ((*corners, (0, 0)),)}


def test_errors_keep_their_types():
    with pytest.raises(ValueError, match="index 1"):
        hullkit.convex_hull([[0, 0], [np.nan, 0]])
    with pytest.raises(TypeError):
        hullkit.convex_hull(POINTS, algorithm="rank")
    with pytest.raises(TypeError):
        hullkit.grouped_hulls(POINTS)
    with pytest.raises(ValueError, match="missing"):
        hullkit.grouped_hulls(POINTS[:2], labels=[1, np.nan])
    with pytest.raises(KeyError):
        hullkit.grouped_hulls(POINTS, labels=LABELS)["c"]


def assert_is_the_grouping(hulls):
    assert isinstance(hulls, hullkit.Hulls) and isinstance(hulls, Mapping)
    assert list(hulls) == hulls.labels.tolist() == ["a", "b"] and hulls.labels.dtype.kind == "U"
    assert (hulls.offsets.tolist(), hulls.indices.tolist()) == ([0, 3, 6], [4, 2, 5, 0, 1, 3])
    assert hulls.offsets.dtype == hulls.indices.dtype == np.int64
    assert hulls.vertices.tolist() == POINTS[hulls.indices].tolist()
    assert {label: hull.area for label, hull in hulls.items()} == {"a": 0.5, "b": 6}


def test_groups():
    hulls = hullkit.grouped_hulls(*POINTS.T, labels=LABELS, collinear="drop", threads=None)
    assert_is_the_grouping(hulls)
    assert_is_the_grouping(
        hullkit.Hulls(hulls.labels, hulls.offsets, hulls.indices, hulls.vertices)
    )
    by_offsets = hullkit.grouped_hulls(POINTS.astype("i2"), offsets=[0, 5, 5])
    assert (list(by_offsets), by_offsets[0].area, len(by_offsets[1])) == ([0, 1], 12, 0)
    assert by_offsets.vertices.dtype == np.int16

    day = np.datetime64("2020-01-01")
    for labels in (
        np.array([True, False]),
        np.array([2.5, -0.5], "f4"),
        np.array([2**64 - 1, 3], "u8"),
        np.array([7, -7], "i1"),
        np.array([b"y", b"x"]),
        np.array(["y", "x"], object),
        np.array([day + 1, day]),
    ):
        hulls = hullkit.grouped_hulls(POINTS[:2], labels=labels)
        assert (hulls.labels == labels[::-1]).all() and hulls.labels.dtype == labels.dtype
        assert hulls[labels[0]].indices.tolist() == [0]


def test_masks_approximations_and_streams():
    mask = hullkit.mask_hull(mask=np.ones((3, 5)), pixels="corners", collinear="drop")
    assert (mask.area, hullkit.mask_hull(np.ones((3, 5)), pixels="centres").area) == (15, 8)
    shape = hullkit.approximate_hull(*POINTS.T, method="ach", sectors=8)
    assert isinstance(shape, hullkit.Approximation) and shape.polygon.contains(POINTS).all()
    assert ((POINTS - shape.centre) @ shape.normals.T <= shape.offsets).all()
    assert hullkit.approximate_hull(POINTS, method="bch").error_bound < 0.3

    here, there = hullkit.Accumulator(dtype="f4", collinear="drop"), hullkit.Accumulator("f4")
    here.extend(POINTS[:2], first_id=10)
    there.extend(*POINTS[2:].T, ids=[12, 13, 14, 15])
    here.merge(other=hullkit.Accumulator.from_bytes(state=there.to_bytes()))
    assert (here.count, here.dtype, here.collinear) == (6, np.float32, "drop")
    assert here.hull().indices.tolist() == [10, 11, 13, 14]


def test_dask():
    lazy = hullkit.dask.convex_hull(da.from_array(POINTS, chunks=2), collinear="drop")
    assert lazy.compute() == hullkit.convex_hull(POINTS)
    frame = dd.from_pandas(pd.DataFrame(POINTS, columns=["p", "q"]).assign(who=LABELS), 2)
    hulls = hullkit.dask.convex_hull(frame, x="p", y="q", by="who").compute()
    assert isinstance(hulls, dict) and list(hulls) == ["a", "b"]
    assert hulls == dict(hullkit.grouped_hulls(POINTS, labels=LABELS))


def test_pickles_open():
    stored = pickle.loads((STORED / "objects.pickle").read_bytes())
    hull = hullkit.convex_hull(POINTS)
    assert [found.vertices.dtype for found in stored["hulls"]] == [
        "f8",
        "f4",
        "i8",
        "i4",
        "i2",
        "u4",
        "u2",
    ]
    assert stored["hulls"] == [hull] * 7 and len(stored["empty"]) == 0
    assert stored["rectangle"] == hull.min_area_rectangle()
    assert stored["circle"] == hull.min_enclosing_circle()
    assert stored["approximation"].polygon.contains(POINTS).all()
    assert stored["approximation"].normals.shape == (8, 2)
    assert_is_the_grouping(stored["groups"])
    assert_is_the_grouping(stored["groups after a look-up"])

    accumulator = stored["accumulator"]
    accumulator.extend([[9, 9]])
    assert accumulator.hull().indices.tolist() == [0, 5, 1, 6, 4]


@pytest.mark.parametrize("name", ["f64", "f32", "i64", "i32", "i16", "u32", "u16"])
def test_accumulators_bytes_open(name):
    state = (STORED / f"accumulator-{name}-keep.bin").read_bytes()
    hull = hullkit.Accumulator.from_bytes(state).hull()
    assert hull.vertices.dtype == f"{name[0]}{int(name[1:]) // 8}"
    assert ((hull.indices - 2**40).tolist(), hull.area) == ([0, 2, 1, 4], 6)
