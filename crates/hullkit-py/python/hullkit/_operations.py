"""Operations on native batches of hulls, which `Hull` and `Hulls` share."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._export import Native
from hullkit._geometries import holds_geometries, is_shapely
from hullkit._inputs import Array, exactly, pairs, unmasked
from hullkit._sources import all_points

_FLOATS, _INTEGERS = np.dtype(np.float64), np.dtype(np.int64)


def not_on_globe(what: str) -> ValueError:
    """The error for something that only planar hulls have."""
    return ValueError(f"a hull on the globe has no {what}; project the points for that")


def in_one_dtype(*arrays: Array) -> list[Array]:
    """The arrays as float64 or int64, whichever holds them all exactly. Integers stay integers."""
    are_integers = all(array.dtype.kind != "f" for array in arrays)
    for dtype in (_INTEGERS,) if are_integers else (_FLOATS, _INTEGERS):
        cast = [same for array in arrays if (same := exactly(array, dtype)) is not None]
        if len(cast) == len(arrays):
            return cast
    raise ValueError("no dtype holds both fractions and these integers beyond 2**53 exactly")


def _planar(what: str, *batches: Native) -> list[_core.Hulls]:
    """The batches in a dtype that the native operations take."""
    planar = [batch for batch in batches if isinstance(batch, _core.Hulls)]
    if len(planar) < len(batches):
        raise not_on_globe(what)
    given = [batch.vertices() for batch in planar]
    return [
        batch if new is old else _core.Hulls(batch.offsets(), new, batch.ids())
        for batch, old, new in zip(planar, given, in_one_dtype(*given), strict=True)
    ]


def is_pair(value: Any) -> bool:
    """Whether it is one (x, y)."""
    return np.shape(value) == (2,) and not holds_geometries(value)


def is_one_point(value: Any) -> bool:
    """Whether it is a pair or one Shapely geometry, and not several points."""
    return is_shapely(value) or is_pair(value)


def queries(points: Any, y: Any = None) -> Array:
    """Points to ask about, with shape (n, 2). They may be one pair."""
    if y is None and is_pair(points):
        points = unmasked(points, "points")[np.newaxis]
    return pairs(all_points(points, y, one_a_row=True))


def finite(points: Array) -> Array:
    """The same points, or an error."""
    if not (is_sound := np.isfinite(points).all(axis=1)).all():
        index = is_sound.argmin()
        raise ValueError(f"the point at index {index} has a NaN or infinite coordinate")
    return points


def of_points(points: Any, geographic: bool) -> Native:
    """Each point as a hull, in the plane or on the globe."""
    array = finite(queries(points))
    offsets, ids = np.arange(len(array) + 1, dtype=np.uintp), np.zeros(len(array), np.uint64)
    if geographic:
        return _core.GlobeHulls(offsets, array.astype(np.float64, copy=False), ids)
    return _core.Hulls(offsets, array, ids)


def intersection(a: Native, b: Native) -> Native:
    if isinstance(a, _core.GlobeHulls) and isinstance(b, _core.GlobeHulls):
        return a.intersection(b)
    first, second = _planar("intersection with one in the plane", a, b)
    return _core.combine(first, second, False)


def minkowski_sum(a: Native, b: Native) -> Native:
    first, second = _planar("Minkowski sum", a, b)
    return _core.combine(first, second, True)


def intersects(a: Native, b: Native) -> Array:
    if isinstance(a, _core.GlobeHulls) or isinstance(b, _core.GlobeHulls):
        return np.diff(intersection(a, b).offsets()) > 0
    first, second = _planar("test for intersection", a, b)
    return _core.relate(first, second, "intersects").astype(bool)


def distance(a: Native, b: Native) -> Array:
    first, second = _planar("distance", a, b)
    return _core.relate(first, second, "distance")


def nearest_points(a: Native, b: Native) -> Array:
    first, second = _planar("nearest points", a, b)
    return _core.relate(first, second, "nearest_points").reshape(-1, 2, 2)


def enclosing_polygon(hulls: Native, max_vertices: int) -> Native:
    # The native module refuses what is out of range, but cannot take what overflows.
    most = min(max(operator.index(max_vertices), 0), 2**31)
    return _core.enclosing_polygons(_planar("enclosing polygon", hulls)[0], most)
