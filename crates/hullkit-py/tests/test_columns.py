"""The choice of columns, by the table that the command line's tests use too, and the warnings."""

import warnings
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely

import hullkit

TABLE = Path(__file__).parents[2] / "hullkit-table/tests/columns.tsv"
CASES = [line.split("\t") for line in TABLE.read_text().splitlines()[1:]]


@pytest.mark.parametrize("library", [dict, pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(("names", "contents", "taken", "is_guess"), CASES)
def test_the_shared_table(library, names, contents, taken, is_guess):
    def value(at):
        return {"n": at + 0.5, "g": f"POINT ({at}.5 {at}.5)", "t": "text"}[contents[at]]

    table = library({name: [value(at)] * 2 for at, name in enumerate(names.split(","))})
    if taken == "refused":
        with pytest.raises(ValueError, match="The columns are"):
            hullkit.convex_hull(table)
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        vertices = hullkit.convex_hull(table).vertices
    columns = taken.split(",")
    assert vertices.tolist() == [[int(columns[0]) + 0.5, int(columns[-1]) + 0.5]]
    assert [warning.filename for warning in caught] == [__file__] * (is_guess == "yes")


def test_a_projected_frame_is_read_from_its_geometry_by_every_function():
    lon, lat = [5.0, 5.1, 5.0], [52.0, 52.0, 52.1]
    frame = geopandas.GeoDataFrame(
        {"lon": lon, "lat": lat}, geometry=shapely.points(lon, lat), crs=4326
    ).to_crs(28992)
    expected = hullkit.convex_hull(frame.get_coordinates().to_numpy())
    accumulator = hullkit.Accumulator()
    accumulator.extend(frame)
    assert hullkit.convex_hull(frame) == accumulator.hull() == expected
    assert hullkit.convex_hull(pd.DataFrame(frame)) == expected
    assert hullkit.convex_hull(pl.from_arrow(pa.table(frame.to_arrow()))) == expected
    assert expected.contains(frame).all() and expected.contains(frame.geometry[:2]).all()
    assert hullkit.approximate_hull(frame).polygon.contains(expected.vertices).all()


def test_an_srid_becomes_the_reference_system():
    texts = ["SRID=28992;LINESTRING(0 0 1,4 0 1,0 3 1)", None, "MULTIPOINT (EMPTY, (1 2))"]
    for column in (texts, pa.array(texts), pd.DataFrame({"shape": texts})):
        frame = hullkit.convex_hulls(column).to_frame()
        assert frame.crs.to_epsg() == 28992 and frame["area"].fillna(-1).tolist() == [6, -1, 0]
    with pytest.raises(ValueError, match=r"row 1: .*3857"):
        hullkit.convex_hulls([texts[0], "SRID=3857;POINT(1 2)"])


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA])
def test_a_missing_string_label_joins_no_other_group(missing):
    labels = np.array(["a", missing, "z"], np.dtypes.StringDType(na_object=missing))
    table = {"k": labels, "x": [0, 1, 2], "y": [0, 0, 0]}
    hulls = hullkit.grouped_hulls(table, by="k")
    assert {k: h.indices.tolist() for k, h in hulls.items()} == {"a": [0], "z": [2], None: [1]}
    with pytest.raises(ValueError, match="row 1"):
        hullkit.grouped_hulls(table["x"], table["y"], labels=labels)


@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])
def test_nothing_doubtful_passes_in_silence(library):
    fixes = {"k": [1, 1], "lon": [6.0, 7.0], "lat": [53.0, 54.0]}
    for change, arguments, words in [
        ({"lat": [53.0, -9999.0]}, {}, "-9999"),
        ({"visible": [True, False]}, {}, "Movebank"),
        ({}, {"percent": 0.95}, "0.95 %"),
    ]:
        with pytest.warns(UserWarning, match=words):
            hullkit.convex_hull(library(fixes | change), **arguments)
        with pytest.warns(UserWarning, match=words):
            hullkit.grouped_hulls(library(fixes | change), by="k", **arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        hullkit.convex_hull(library(fixes | {"visible": [True, True]}), percent=95)
