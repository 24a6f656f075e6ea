"""The hull of one set of points."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hullkit import _core
from hullkit._hull import Hull, Pair, read_only
from hullkit._inputs import Array, Collinear, choice, points_of, thread_count, unmasked


def convex_hull(
    points: ArrayLike,
    y: ArrayLike | None = None,
    *,
    algorithm: str = "auto",
    collinear: Collinear = "drop",
    percent: float | None = None,
    threads: int | None = 1,
) -> Hull:
    """The exact convex hull.

    Arrays of float64, float32, int64, int32, int16, uint32 and uint16 are read in place, in any
    memory order, and the GIL is released. Do not change them from another thread meanwhile.

    Args:
        points: Shape (n, 2), or OpenCV's (n, 1, 2); a data frame with x/y, lon/lat or
            easting/northing columns, or just two; or the x values, if `y` is given.
        y: The y values.
        algorithm: "auto", the fastest, or a name that the command line takes, such as "graham".
            All give the same hull.
        collinear: "keep" also returns the points on edges.
        percent: Use only this percentage of the points, those nearest their mean: the minimum
            convex polygon of a home range.
        threads: How many "auto" may use, or None for one on each core.

    Raises:
        ValueError: For a wrong shape, a masked value, or NaN or infinity, with its index.
        TypeError: For a dtype that is not numeric, or floats where the algorithm needs integers.
    """
    first, second = points_of(points, y)
    keep = choice("collinear", collinear, "drop", "keep")
    return Hull(_core.convex_hull(first, second, algorithm, keep, percent, thread_count(threads)))


def mask_hull(
    mask: ArrayLike,
    *,
    pixels: Literal["centres", "corners"] = "centres",
    collinear: Collinear = "drop",
) -> Hull:
    """The hull of a two-dimensional array's non-zero pixels, with x the column and y the row.

    With "centres", `indices` are positions in `mask.ravel()`. With "corners" the hull covers whole
    pixels, and a corner's index is y * (width + 1) + x.
    """
    image = unmasked(mask, "mask")
    if image.ndim != 2:
        raise ValueError(f"mask must be two-dimensional, not of shape {image.shape}")
    if image.dtype.kind not in "biuf":
        raise TypeError(f"mask must be boolean or numeric, not {image.dtype}")
    if image.dtype.kind == "f" and np.isnan(image).any():
        raise ValueError("mask has NaN, which is neither foreground nor background")
    flags = np.ascontiguousarray(image if image.itemsize == 1 else image != 0).view(np.uint8)
    corners = choice("pixels", pixels, "centres", "corners")
    return Hull(_core.mask_hull(flags, corners, choice("collinear", collinear, "drop", "keep")))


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
    Points are given as to `convex_hull`.
    """
    enclosing = choice("method", method, "bch", "ach")
    # The native module refuses what is out of range, but cannot take what overflows.
    count = min(max(operator.index(sectors), 0), 2**31)
    polygon, centre, planes, bound = _core.approximate(*points_of(points, y), enclosing, count)
    table = read_only(np.array(planes, dtype=np.float64).reshape(-1, 3))
    return Approximation(Hull(polygon), (centre[0], centre[1]), table[:, :2], table[:, 2], bound)
