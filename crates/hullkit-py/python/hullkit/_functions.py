"""The hull of one set of points."""

from __future__ import annotations

import operator
import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from hullkit import _core
from hullkit._cautions import check_degrees, check_percent, refuse_projected
from hullkit._columns import Wanted, named_xy
from hullkit._hull import Hull, read_only
from hullkit._inputs import (
    Array,
    Collinear,
    as_degrees,
    choice,
    pairs,
    points_of,
    thread_count,
)
from hullkit._rows import Missing, all_ids, indexed, with_hint
from hullkit._shapes import Pair
from hullkit._sources import Batch, Source, all_points, open_source

_new = object.__new__


def convex_hull(
    points: Any,
    y: Any = None,
    *,
    x: Hashable | None = None,
    algorithm: str = "auto",
    collinear: Collinear = "drop",
    percent: float | None = None,
    missing: Missing = "error",
    geographic: bool = False,
    threads: int | None = 1,
) -> Hull:
    """The exact convex hull.

    Arrays of float64, float32, int64, int32, int16, uint32 and uint16 are read in place, in any
    memory order, and the GIL is released. Do not change them from another thread meanwhile.

    Args:
        points: Shape (n, 2), or OpenCV's (n, 1, 2); any iterable of pairs; the x values, if `y` is
            given; a pandas, Polars or Arrow table, whose columns are found as the command line
            finds them; or geometries, as for `convex_hulls`. A GeoDataFrame means its geometry.
            Indices then count through all the geometries' points.
        y: The y values or, with `x`, the name of a table's y column.
        x: The name of its x column.
        algorithm: "auto", the fastest, or a name that the command line takes, such as "graham".
            All give the same hull.
        collinear: "keep" also returns the points on edges.
        percent: Use only this percentage of the points, those nearest their mean: the minimum
            convex polygon of a home range.
        missing: "skip" leaves out rows whose coordinates are null or NaN, or whose geometry is
            missing. Indices still count them.
        geographic: Take x and y as longitude and latitude in degrees. Edges are then great-circle
            arcs, measures are in metres on WGS 84, and `percent` trims by distance on the globe.
        threads: How many "auto" may use, or None for one on each core.

    Raises:
        ValueError: For a wrong shape, a masked value, or NaN or infinity, with its index.
        HemisphereError: With `geographic`, for points that fit in no open hemisphere.
        TypeError: For a dtype that is not numeric, or floats where the algorithm needs integers.
    """
    # The commonest call takes a microsecond, to which any other step would add much.
    if (
        type(points) is np.ndarray
        and y is x is percent is None
        and algorithm == "auto"
        and collinear == "drop"
        and missing == "error"
        and threads == 1
        and not geographic
        and (native := _core.plain_hull(points)) is not None
    ):
        hull = _new(Hull)
        hull._native = native
        return hull
    return _any_hull(points, y, x, algorithm, collinear, percent, missing, geographic, threads)


def _any_hull(
    points: Any,
    y: Any,
    x: Hashable | None,
    algorithm: str,
    collinear: Collinear,
    percent: float | None,
    missing: Missing,
    geographic: bool,
    threads: int | None,
) -> Hull:
    """The rest of `convex_hull`. Its closures would cost each call there a cell for each name."""
    keep, workers = choice("collinear", collinear, "drop", "keep"), thread_count(threads)
    if percent is not None:
        check_percent(percent)
    if geographic:
        if algorithm != "auto":
            raise ValueError("geographic=True has only the algorithm 'auto'")
        with open_source(points, y if x is None else None, Wanted(xy=named_xy(x, y))) as source:
            return _on_globe(source, keep, percent, choice("missing", missing, "error", "skip"))
    if type(points) is np.ndarray and points.ndim > 1 and x is None and missing == "error":
        return Hull(_core.convex_hull(*points_of(points, y), algorithm, keep, percent, workers))

    def hull_of(batch: Batch, ids: int | Array, percent: float | None) -> tuple[Array, Array]:
        """The vertices and their ids."""
        try:
            native = _core.convex_hull(*batch.points, algorithm, keep, percent, workers)
        except ValueError as error:
            raise with_hint(_in_whole_input(error, batch, ids), batch) from None
        local = native.ids()
        return native.vertices(), local + np.uint64(ids) if isinstance(ids, int) else ids[local]

    with open_source(points, y if x is None else None, Wanted(xy=named_xy(x, y))) as source:
        batches = indexed(source.batches, choice("missing", missing, "error", "skip"))
        if percent is None:
            # The hull of the batches' hulls is that of all, and the lowest index still wins.
            parts = [hull_of(batch, ids, None) for batch, ids in batches]
        else:
            parts = [(pairs(batch.points), all_ids(batch, ids)) for batch, ids in batches]
    if len(parts) > 1 or percent is not None:
        vertices, ids = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        parts = [hull_of(Batch((vertices, None)), ids, percent)]
    if source.in_degrees:
        check_degrees(parts[0][0])
    return Hull(_core.Hull(*parts[0]))


def _on_globe(source: Source, keep: bool, percent: float | None, skip: bool) -> Hull:
    total, held = _core.GlobeAccumulator(keep, None), []
    for batch, ids in indexed(source.batches, skip):
        refuse_projected(source.crs)
        try:
            total.extend(*as_degrees(batch.points), ids)
        except ValueError as error:
            raise with_hint(_in_whole_input(error, batch, ids), batch) from None
        if percent is not None:
            held.append((pairs(as_degrees(batch.points)), all_ids(batch, ids)))
    if percent is not None:
        points, ids = (np.concatenate(arrays) for arrays in zip(*held, strict=True))
        kept, total = _core.central_on_globe(points, percent), _core.GlobeAccumulator(keep, None)
        total.extend(points[kept], None, ids[kept])
    return Hull(total.hull())


def _in_whole_input(error: ValueError, batch: Batch, ids: int | Array) -> ValueError:
    """The error, with a point's index in its batch replaced by its index in all."""
    found = re.search(r"(?<=at index )\d+", str(error))
    if found is None:
        return error
    return ValueError(str(error).replace(found[0], str(all_ids(batch, ids)[int(found[0])]), 1))


@dataclass(frozen=True, eq=False)
class Approximation:
    """The points p with `normals @ (p - centre) <= offsets`, and their `polygon`.

    The polygon's indices number half-planes, not points. It is within `error_bound` of the hull.
    """

    polygon: Hull
    centre: Pair
    normals: Array
    offsets: Array
    error_bound: float


def approximate_hull(
    points: ArrayLike,
    y: ArrayLike | None = None,
    *,
    method: Literal["ach", "bch"] = "ach",
    sectors: int = 64,
) -> Approximation:
    """A polygon of at most `sectors` sides, from 3 to 65536, close to the hull.

    "ach" encloses every point, in O(n * sectors). "bch" may leave some just outside, in O(n).
    Points are the first two arguments of `convex_hull`.
    """
    enclosing = choice("method", method, "bch", "ach")
    # The native module refuses what is out of range, but cannot take what overflows.
    count = min(max(operator.index(sectors), 0), 2**31)
    polygon, centre, planes, bound = _core.approximate(*all_points(points, y), enclosing, count)
    table = read_only(np.array(planes, dtype=np.float64).reshape(-1, 3))
    return Approximation(Hull(polygon), (centre[0], centre[1]), table[:, :2], table[:, 2], bound)
