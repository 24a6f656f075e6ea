"""The result of every function, and its measures."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hullkit import _core
from hullkit._geometries import holds_geometries
from hullkit._inputs import Array, exactly, integers, pairs, points_of, unmasked
from hullkit._sources import all_points
from hullkit._svg import picture

Pair = tuple[float, float]


@dataclass(frozen=True)
class Rectangle:
    """A rectangle at any angle.

    Its first side is the one whose direction, counter-clockwise, is at `angle` in [0, pi/2)
    radians. `corners` start where that side does, and `size` has its length first.
    """

    corners: tuple[Pair, ...]
    centre: Pair
    size: Pair
    angle: float
    area: float


@dataclass(frozen=True)
class Circle:
    """A circle."""

    centre: Pair
    radius: float


def _pair(values: list[float]) -> Pair:
    return values[0], values[1]


def read_only(array: Array) -> Array:
    """The same array, locked against writing."""
    array.flags.writeable = False
    return array


def as_indices(ids: NDArray[np.uint64]) -> Array:
    """Ids as read-only int64, or as they are if some are beyond that."""
    return read_only(ids if ids.max(initial=0) >= np.uint64(2**63) else ids.view(np.int64))


def from_arrays(vertices: ArrayLike, indices: ArrayLike, geographic: bool = False) -> Hull:
    """The hull with these parts, checked. Pickles name this function, so it stays here for good."""
    native = _core.GlobeHull if geographic else _core.Hull
    return Hull(native(pairs(points_of(vertices)), integers(indices, np.uint64, "indices")))


class Hull:
    """A convex hull, from `convex_hull` or its like. It cannot be changed.

    Vertices run counter-clockwise (y up) from the smallest in (x, then y) order, and the first is
    not repeated. Of equal points, the lowest index is reported. No points, one point, or points on
    a line give a hull of none, one or two vertices.

    A `geographic` hull has great-circle arcs for edges. Its area, perimeter and diameter are in
    metres on WGS 84, its point test is on the globe, and its other measures raise ValueError.
    """

    def __init__(self, native: _core.Hull | _core.GlobeHull) -> None:
        if not isinstance(native, (_core.Hull, _core.GlobeHull)):
            raise TypeError("a Hull comes from hullkit.convex_hull(points)")
        self._native = native

    @property
    def geographic(self) -> bool:
        """Whether it is on the globe, with longitudes and latitudes for vertices."""
        return isinstance(self._native, _core.GlobeHull)

    @cached_property
    def indices(self) -> Array:
        """Each vertex's position in the input, as int64 (uint64 for ids beyond that)."""
        return as_indices(self._native.ids())

    @cached_property
    def vertices(self) -> Array:
        """The vertices, with shape (h, 2) and the input's dtype."""
        return read_only(self._native.vertices())

    @property
    def area(self) -> float:
        """The exact area, rounded once."""
        return self._native.measure("area")

    @property
    def perimeter(self) -> float:
        """The length of the closed boundary. A segment's is twice its length."""
        return self._native.measure("perimeter")

    @property
    def diameter(self) -> float:
        """The greatest distance between two of its points."""
        return self._native.measure("diameter")

    @property
    def width(self) -> float:
        """The least distance between two parallel lines that hold it."""
        return self._native.measure("width")

    @property
    def centroid(self) -> Pair | None:
        """The centre of mass of its area, or None if it is empty."""
        return self._planar("centroid").centroid()

    @property
    def bounding_box(self) -> tuple[float, ...] | None:
        """(min x, min y, max x, max y), or None if it is empty."""
        if not len(self._planar("bounding box")):
            return None
        return (*self.vertices.min(axis=0).tolist(), *self.vertices.max(axis=0).tolist())

    def min_area_rectangle(self) -> Rectangle | None:
        """An enclosing rectangle of least area, or None if it is empty."""
        return self._rectangle(by_area=True)

    def min_perimeter_rectangle(self) -> Rectangle | None:
        """An enclosing rectangle of least perimeter, or None if it is empty."""
        return self._rectangle(by_area=False)

    def min_enclosing_circle(self) -> Circle | None:
        """The smallest circle around it, or None if it is empty."""
        found = self._planar("circle").circle()
        return found and Circle(_pair(found[0]), found[1])

    def extreme(self, direction: Pair) -> int | None:
        """The position in `vertices` of the one furthest in a direction, or None if it is empty."""
        if not np.isfinite(direction).all():
            raise ValueError(f"direction must be finite, not {direction}")
        return self._planar("extreme vertex").extreme(*direction)

    def locate(self, points: ArrayLike, y: ArrayLike | None = None) -> NDArray[np.int8]:
        """For each point, exactly: 1 inside, 0 on the boundary, -1 outside or not finite.

        Points are given as to `convex_hull`, or as one (x, y) pair, which gives one answer.
        """
        if y is None and np.shape(points) == (2,) and not holds_geometries(points):
            return self.locate(unmasked(points, "points")[np.newaxis])[0]  # type: ignore[no-any-return]
        queries = pairs(all_points(points, y, one_a_row=True))
        if self.geographic:
            return self._native.locate(queries.astype(np.float64, copy=False), None)
        native, queries = self._sharing_dtype(queries)
        return native.locate(queries, None)

    def contains(self, points: ArrayLike, y: ArrayLike | None = None) -> NDArray[np.bool_]:
        """For each point, whether it is inside or on the boundary. See `locate`."""
        return self.locate(points, y) >= 0

    def intersects(self, other: Hull) -> bool:
        """Whether the two share a point, touching included. Exact."""
        if not isinstance(other, Hull):
            raise TypeError(f"other must be a Hull, not {type(other).__name__}")
        other._planar("test for intersection")
        native, vertices = self._sharing_dtype(other.vertices)
        return native.intersects(_core.Hull(vertices, other._native.ids()))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON-like Polygon, or a LineString or Point, for Shapely and its like.

        A geographic hull is cut at the antimeridian, and its long edges get further points.
        """
        if isinstance(self._native, _core.GlobeHull) and len(self) > 1:
            is_polygon, pieces = self._native.pieces()
            kind = "Polygon" if is_polygon else "LineString"
            parts = tuple((tuple(piece),) if is_polygon else tuple(piece) for piece in pieces)
            if len(parts) == 1:
                return {"type": kind, "coordinates": parts[0]}
            return {"type": f"Multi{kind}", "coordinates": parts}
        points = tuple(map(tuple, self.vertices.tolist()))
        if len(points) == 1:
            return {"type": "Point", "coordinates": points[0]}
        if len(_core.convex_hull(self.vertices, None, "auto", False, None, 1)) == 2:
            return {"type": "LineString", "coordinates": points}
        return {"type": "Polygon", "coordinates": ((*points, points[0]),) if points else ()}

    def __len__(self) -> int:
        return len(self._native)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Hull):
            return NotImplemented
        if self.geographic != other.geographic:
            return False
        same_indices = np.array_equal(self._native.ids(), other._native.ids())
        return same_indices and self.vertices.tolist() == other.vertices.tolist()

    def __hash__(self) -> int:
        return hash(self._native.ids().tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return from_arrays, (self.vertices, self.indices, *([True] if self.geographic else []))

    def __repr__(self) -> str:
        size = f"{len(self)} {'geographic' if self.geographic else self.vertices.dtype} vertices"
        return f"<hullkit.Hull: {size}, area {self.area:.6g}, perimeter {self.perimeter:.6g}>"

    def _repr_svg_(self) -> str:
        native = self._native
        return picture(native.projected() if isinstance(native, _core.GlobeHull) else self.vertices)

    def _planar(self, what: str) -> _core.Hull:
        if isinstance(self._native, _core.GlobeHull):
            raise ValueError(f"a hull on the globe has no {what}; project the points for that")
        return self._native

    def _rectangle(self, *, by_area: bool) -> Rectangle | None:
        found = self._planar("rectangle").rectangle(by_area)
        if found is None:
            return None
        corners, centre, size, angle, area = found
        return Rectangle(tuple(map(_pair, corners)), _pair(centre), _pair(size), angle, area)

    def _sharing_dtype(self, points: Array) -> tuple[_core.Hull, Array]:
        """This hull and the points in a dtype that holds both exactly."""
        native = self._planar("test for intersection")
        if (same := exactly(points, self.vertices.dtype)) is not None:
            return native, same
        for dtype in (np.dtype(np.float64), np.dtype(np.int64)):
            vertices, others = exactly(self.vertices, dtype), exactly(points, dtype)
            if vertices is not None and others is not None:
                return _core.Hull(vertices, self._native.ids()), others
        raise ValueError("no dtype holds both fractions and these integers beyond 2**53 exactly")
