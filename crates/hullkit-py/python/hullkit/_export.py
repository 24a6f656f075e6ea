"""Many hulls as Shapely geometries, as a data frame, and as an Arrow stream.

Each imports its library only when it is called, so that NumPy stays the only requirement.
"""

from __future__ import annotations

import datetime
import json
from collections.abc import Callable, Hashable
from importlib.util import find_spec
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._inputs import Array
from hullkit._keys import Column, objects

Native = _core.Hulls | _core.GlobeHulls

#: The kinds of geometry that the native module tells apart.
_EMPTY, _POINT, _LINE, _POLYGON = range(4)


def to_shapely(native: Native, missing: Array | None) -> Array:
    """A geometry for each hull."""
    import shapely

    if isinstance(native, _core.GlobeHulls):
        geometries: Array = shapely.from_wkb(objects(native.wkb()))
    else:
        geometries = _planar_geometries(native)
    if missing is not None:
        geometries[missing] = None
    return geometries


def _planar_geometries(native: _core.Hulls) -> Array:
    import shapely

    kinds, flat, offsets = native.outlines()
    positions, sizes = flat.reshape(-1, 2), np.diff(offsets)
    geometries = np.full(len(kinds), None, object)
    for kind in np.flatnonzero(np.bincount(kinds)):
        chosen = kinds == kind
        own = positions if chosen.all() else positions[np.repeat(chosen, sizes)]
        ends = np.append(0, sizes[chosen].cumsum())
        if kind == _EMPTY:
            geometries[chosen] = shapely.GeometryCollection()
        elif kind == _POINT:
            geometries[chosen] = shapely.points(own)
        elif kind == _LINE:
            geometries[chosen] = shapely.from_ragged_array(
                shapely.GeometryType.LINESTRING, own, (ends,)
            )
        else:
            rings = (ends, np.arange(len(ends)))
            geometries[chosen] = shapely.from_ragged_array(shapely.GeometryType.POLYGON, own, rings)
    return geometries


def to_frame(
    columns: dict[Hashable, Column], geometries: Callable[[], Array], crs: Any, index: Any
) -> Any:
    """A pandas frame, or a GeoPandas one where that is installed."""
    import pandas as pd

    def series(column: Column) -> Any:
        values = pd.Series(column.values, copy=True)
        if column.zone is not None:
            values = values.dt.tz_localize("UTC").dt.tz_convert(column.zone)
        if column.nulls is None:
            return values
        # pandas would turn integers with a gap into floats.
        return (values.convert_dtypes() if values.dtype.kind in "biu" else values).mask(
            column.nulls
        )

    frame = pd.DataFrame({name: series(column) for name, column in columns.items()})
    if index is not None:
        frame.index = index
    if find_spec("geopandas") is None:
        return frame
    import geopandas

    return geopandas.GeoDataFrame(frame, geometry=geopandas.array.from_shapely(geometries(), crs))


def to_arrow(
    columns: dict[Hashable, Column], native: Native, missing: Array | None, crs: Any
) -> object:
    """The capsule of an Arrow stream."""
    no_nulls = np.zeros(len(native), bool)
    fields = []
    for name, column in columns.items():
        nulls = no_nulls if column.nulls is None else column.nulls
        values, zone = _arrow_values(column, nulls)
        fields.append((str(name), values, nulls, zone))
    described = crs.to_json_dict() if hasattr(crs, "to_json_dict") else crs
    metadata = json.dumps({} if crs is None else {"crs": described})
    return _core.arrow_stream(fields, native, no_nulls if missing is None else missing, metadata)


def _arrow_values(column: Column, nulls: Array) -> tuple[Any, str | None]:
    """An array of a dtype that Arrow has, or a list of strings or of bytes, and a time zone."""
    values = column.values
    if values.dtype.kind in "mM" and np.datetime_data(values.dtype)[0] not in (
        "s",
        "ms",
        "us",
        "ns",
    ):
        is_date = values.dtype.kind == "M" and np.datetime_data(values.dtype)[0] in (
            "Y",
            "M",
            "W",
            "D",
        )
        values = values.astype("M8[D]" if is_date else f"{values.dtype.kind}8[s]")
    if values.dtype.kind in "biumM" or (values.dtype.kind == "f" and values.itemsize <= 8):
        return np.ascontiguousarray(values, values.dtype.newbyteorder("=")), column.zone

    known = values[~nulls].tolist()
    items: list[Any] = [known[0] if known else ""] * len(values)
    for row, item in zip(np.flatnonzero(~nulls).tolist(), known, strict=True):
        items[row] = item
    if all(isinstance(item, bytes) for item in items) and items:
        return items, None
    if items and all(isinstance(item, datetime.date) for item in items):
        zone = getattr(items[0], "tzinfo", None)
        if zone is None:
            return _arrow_values(Column(np.array(items, "datetime64")), nulls)
        in_utc = [item.astimezone(datetime.timezone.utc).replace(tzinfo=None) for item in items]
        return np.array(in_utc, "M8[us]"), getattr(zone, "key", "UTC")
    if items and all(isinstance(item, (int, float, np.number)) for item in items):
        is_large = (
            all(isinstance(item, int) and 0 <= item < 2**64 for item in items)
            and max(items) >= 2**63
        )
        numbers = np.array(items, np.uint64 if is_large else None)
        if numbers.dtype != object and numbers.tolist() == items:
            return numbers, None
    return [str(item) for item in items], None
