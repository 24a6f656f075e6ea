"""Hulls by key, from every kind of table."""

import datetime
import pickle

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import hullkit

ROWS = 600

DAYS = [datetime.date(2024, 2, day) for day in (29, 1, 15)]
TIMES = [datetime.datetime(2024, 2, 29, hour) for hour in (9, 1, 23)]
KEYS = {
    "small": pa.array([3, -1, 0], pa.int8()),
    "sparse": pa.array([2**63 - 1, -(2**63), 2**53 + 1]),
    "unsigned": pa.array([2**64 - 1, 0, 2**63], pa.uint64()),
    "floats": pa.array([0.5, -2.0, 1e300]),
    "flags": pa.array([True, False]),
    "strings": pa.array(["owl", "", "\u00e9lan", "Zebra, with a name past twelve bytes"]),
    "bytes": pa.array([b"b\0", b"b", b""]),
    "categories": pa.array(["tit", "owl", "auk"]).dictionary_encode(),
    "dates": pa.array(DAYS),
    "times": pa.array(TIMES),
}


def stream(table):
    return pa.RecordBatchReader.from_batches(table.schema, table.to_batches(70))


LIBRARIES = {
    "pyarrow": lambda table: table,
    "sliced": lambda table: pa.concat_tables([table, table]).combine_chunks()[len(table) :],
    "stream": stream,
    "polars": pl.from_arrow,
    "duckdb": duckdb.from_arrow,
    "pandas on arrow": lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
    "pandas": lambda table: table.to_pandas(integer_object_nulls=True),
    "dict": lambda table: {
        name: np.array(values, object if name == "k" else None)
        for name, values in table.to_pydict().items()
    },
}


def assert_each_group(hulls, keys, points, **options):
    """Compares with one call for each group, index for index."""
    assert len(hulls) == len(set(keys))
    for key in set(keys):
        rows = np.flatnonzero([other == key for other in keys])
        alone = hullkit.convex_hull(points[rows], **options)
        assert hulls[key].indices.tolist() == rows[alone.indices].tolist(), key


@pytest.fixture
def points(rng):
    return rng.integers(0, 12, (ROWS, 2)).astype(float)


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("kind", KEYS)
@pytest.mark.parametrize("has_nulls", [False, True])
def test_every_kind_of_key_from_every_library(rng, points, library, kind, has_nulls):
    picks = pa.array(
        rng.integers(len(KEYS[kind]), size=ROWS), mask=rng.random(ROWS) < has_nulls / 5
    )
    keys = KEYS[kind].take(picks)
    table = pa.table({"y": points[:, 1], "k": keys, "x": points[:, 0]})
    hulls = hullkit.grouped_hulls(LIBRARIES[library](table), by="k")
    assert_each_group(hulls, keys.to_pylist(), points)
    known = list(hulls)[: len(KEYS[kind])]
    assert known == sorted(known) and list(hulls)[len(known) :] == [None] * has_nulls

    # The keys come back as they went in.
    in_order = sorted(KEYS[kind].to_pylist()) + [None] * has_nulls
    assert pa.table(hulls)["k"].to_pylist() == in_order
    assert hulls.to_frame()["k"].isna().sum() == has_nulls
    assert list(pickle.loads(pickle.dumps(hulls)).items()) == list(hulls.items())


@pytest.mark.parametrize("library", ["stream", "polars", "pandas"])
@pytest.mark.parametrize("options", [{}, {"collinear": "keep"}, {"percent": 80}, {"threads": 2}])
def test_several_keys(rng, points, library, options):
    who = rng.choice(np.array(["owl", "tit", None]), ROWS).tolist()
    day = rng.choice(np.array(DAYS), ROWS).tolist()
    table = pa.table({"lon": points[:, 0], "lat": points[:, 1], "who": who, "day": day})
    hulls = hullkit.grouped_hulls(LIBRARIES[library](table), by=["who", "day"], **options)
    assert_each_group(hulls, list(zip(who, day, strict=True)), points, **options)
    assert hulls.key_columns["who"].tolist() == ["owl"] * 3 + ["tit"] * 3 + [None] * 3


@pytest.mark.parametrize("library", ["stream", "polars", "pandas", "duckdb"])
@pytest.mark.parametrize("gap", [None, float("nan")])
def test_rows_without_coordinates(library, gap):
    columns = {"k": [1] * 80 + [2, 1, 1], "x": [0.0] * 80 + [gap, 4, 0], "y": [0.0] * 82 + [3]}
    with pytest.raises(ValueError, match=r'row 80\b.*missing="skip"'):
        hullkit.grouped_hulls(LIBRARIES[library](pa.table(columns)), by="k")
    hulls = hullkit.grouped_hulls(LIBRARIES[library](pa.table(columns)), by="k", missing="skip")
    assert (hulls.indices.tolist(), hulls.area.tolist()) == ([0, 81, 82], [6, 0])
    whole = hullkit.convex_hull(LIBRARIES[library](pa.table(columns)), missing="skip")
    assert whole.indices.tolist() == [0, 81, 82]


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_table_without_rows(library):
    table = pa.table({"k": ["a"], "x": [0.0], "y": [0.0]})[:0]
    hulls = hullkit.grouped_hulls(LIBRARIES[library](table), by="k")
    assert len(hulls) == len(hulls.area) == len(hulls.to_frame()) == len(pa.table(hulls)) == 0


def test_many_groups_on_any_number_of_threads(rng):
    keys, points = rng.zipf(1.2, 400_000) * 7919, rng.normal(size=(400_000, 2))
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=0, append=0))
    expected = hullkit.grouped_hulls(points[order], offsets=starts)
    for threads in (1, 3):
        hulls = hullkit.grouped_hulls(points, labels=keys, threads=threads)
        assert np.array_equal(hulls.indices, order[expected.indices])
        assert np.array_equal(hulls.area, expected.area)


def test_integer_coordinates_stay_exact():
    far = 2**60
    table = pa.table({"k": [0, 0, 0], "x": [far, far + 1, far], "y": [0, 0, 1]})
    for library in LIBRARIES.values():
        assert hullkit.grouped_hulls(library(table), by="k").area.tolist() == [0.5]


def test_zoned_times_keep_their_zone():
    times = pd.Series(pd.to_datetime(TIMES)).dt.tz_localize("Europe/Oslo")
    frame = pd.DataFrame({"k": times, "x": 0.0, "y": [0, 1, 2]})
    for table in (frame, pa.table(frame)):
        hulls = hullkit.grouped_hulls(table, by="k")
        assert hulls[times[0]].indices.tolist() == [0]
        assert hulls.to_frame()["k"].tolist() == pa.table(hulls)["k"].to_pylist() == sorted(times)


def test_errors_name_the_cause():
    frame = pd.DataFrame({"k": ["a", "b", 7], "x": [0, 1, 2], "y": [0, 1, 2]})
    with pytest.raises(ValueError, match=r"'k'.*row 0 has the str 'a' and row 2 has the int 7"):
        hullkit.grouped_hulls(frame, by="k")
    table = pa.table({"k": [[1]], "x": [0], "y": [0], "name": ["a"]})
    for source in (frame, table):
        with pytest.raises(ValueError, match=r"'who' is not among the columns.*'k'"):
            hullkit.grouped_hulls(source, by="who")
    with pytest.raises(TypeError, match=r"'k'.*List"):
        hullkit.grouped_hulls(table, by="k")
    with pytest.raises(TypeError, match="'name'"):
        hullkit.grouped_hulls(table, by="x", x="name", y="y")


def test_a_stream_that_fails_gives_no_answer():
    batch = pa.record_batch({"k": [0], "x": [0.0], "y": [0.0]})

    def batches():
        yield batch
        raise OSError("the disk is gone")

    with pytest.raises(Exception, match="the disk is gone"):
        hullkit.grouped_hulls(pa.RecordBatchReader.from_batches(batch.schema, batches()), by="k")
