"""A column of geometries, as nothing but their points."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._inputs import Array, cast, native_dtype, pairs, points_of

#: The field metadata that marks a GeoArrow column, and that which has its reference system.
EXTENSION, EXTENSION_METADATA = "ARROW:extension:name", "ARROW:extension:metadata"

_WKB = (bytes, bytearray, memoryview, str)


@dataclass(frozen=True)
class Geometries:
    """Geometry i has `points[offsets[i]:offsets[i + 1]]`, and is `missing[i]` if it is a null."""

    points: Array
    offsets: Array
    missing: Array
    srid: int | None = None


def is_null(value: object) -> bool:
    """Whether an object stands for a missing value: None, NaN, NaT or pandas' NA."""
    if value is None or type(value).__name__ == "NAType":
        return True
    differs = value != value
    return isinstance(differs, (bool, np.bool_)) and bool(differs)


def is_shapely(value: object) -> bool:
    return hasattr(value, "geom_type") and type(value).__module__.startswith("shapely")


def first_known(values: Any) -> Any:
    """The first value that is not a null, or None."""
    return next((v for v in values if not is_null(v)), None)


def has_arrow(value: object) -> bool:
    """Whether it exports itself through Arrow's PyCapsule interface."""
    return hasattr(value, "__arrow_c_stream__") or hasattr(value, "__arrow_c_array__")


def holds_geometries(values: Any) -> bool:
    """Whether this is a Shapely geometry, a WKB value, or a sequence in memory of either."""
    if is_shapely(values) or isinstance(values, bytes):
        return True
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "name", None) == "geometry":
        return True
    if isinstance(values, (list, tuple)) or (
        getattr(dtype, "kind", None) == "O" and values.ndim == 1
    ):
        first = first_known(values)
        return is_shapely(first) or isinstance(first, _WKB)
    return False


def in_memory(values: Any) -> Geometries:
    """The points of Shapely geometries, of WKB or WKT values, or of arrays of points."""
    if is_shapely(values) or isinstance(values, (bytes, str)):
        values = [values]
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
        return _stacked(values)
    if isinstance(values, np.ndarray) and values.dtype.kind == "S":
        raise TypeError("an array of fixed-width bytes loses WKB's last zeros; use dtype=object")
    values = np.asarray(values, dtype=object) if hasattr(values, "dtype") else list(values)
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"geometries must be one-dimensional, not of shape {values.shape}")
    first = first_known(values)
    if first is not None and is_shapely(first):
        return _from_shapely(values)
    if first is None or isinstance(first, _WKB):
        return Geometries(*_core.from_wkb([v if type(v) is bytes else _as_wkb(v) for v in values]))
    return _from_arrays(values)


def _as_wkb(value: Any) -> Any:
    if isinstance(value, (bytearray, memoryview)):
        return bytes(value)
    return None if not isinstance(value, str) and is_null(value) else value


def _offsets(counts: Array) -> Array:
    offsets = np.zeros(len(counts) + 1, np.intp)
    np.cumsum(counts, out=offsets[1:])
    return offsets


def _from_shapely(values: Any) -> Geometries:
    import shapely

    geometries = np.empty(len(values), object)
    geometries[:] = values
    try:
        counts = shapely.get_num_coordinates(geometries)
    except TypeError:
        for row in np.flatnonzero(~shapely.is_valid_input(geometries)):
            if not is_null(geometries[row]):
                kind = type(geometries[row]).__name__
                raise TypeError(f"row {row}: a column of geometries has a {kind}") from None
            geometries[row] = None
        counts = shapely.get_num_coordinates(geometries)
    missing = counts == 0
    missing[missing] = shapely.is_missing(geometries[missing])
    return Geometries(shapely.get_coordinates(geometries), _offsets(counts), missing)


def _stacked(array: Array) -> Geometries:
    if array.ndim < 3 and array.shape != (0,):
        raise ValueError(f"an array of geometries must have shape (m, n, 2), not {array.shape}")
    count, each = (*array.shape, 0)[:2]
    points = pairs(points_of(array.reshape(count * each, *array.shape[2:])))
    return Geometries(points, np.arange(count + 1) * each, np.zeros(count, bool))


def _from_arrays(values: Any) -> Geometries:
    missing = np.zeros(len(values), bool)
    if (joined := _core.concatenate(list(values))) is not None:
        return Geometries(joined[0].reshape(-1, 2), joined[1], missing)

    arrays = {}
    for row, value in enumerate(values):
        missing[row] = value is None
        try:
            if value is not None and len(array := pairs(points_of(value))):
                arrays[row] = array
        except (TypeError, ValueError) as error:
            raise type(error)(f"row {row}: {error}") from None
    dtype = native_dtype(np.result_type(*({a.dtype for a in arrays.values()} or {np.dtype(float)})))
    counts = np.zeros(len(values), np.intp)
    counts[list(arrays)] = [len(array) for array in arrays.values()]
    parts = [np.empty((0, 2), dtype), *(cast(array, dtype) for array in arrays.values())]
    return Geometries(np.concatenate(parts), _offsets(counts), missing)


def is_geoarrow(metadata: dict[str, str]) -> bool:
    """Whether an Arrow field's metadata marks it as geometries."""
    return metadata.get(EXTENSION, "").startswith(("geoarrow.", "ogc.wkb"))


def geoarrow_crs(metadata: dict[str, str]) -> Any:
    """The reference system in an Arrow field's metadata: a string, PROJJSON, or None."""
    if not is_geoarrow(metadata):
        return None
    if metadata[EXTENSION] == "geoarrow.box":
        raise TypeError(f"{metadata[EXTENSION]} is not read; convert the column to WKB")
    return json.loads(metadata.get(EXTENSION_METADATA) or "{}").get("crs")
