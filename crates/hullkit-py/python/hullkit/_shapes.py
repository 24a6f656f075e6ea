"""Rectangles and circles: one of each, and columns of them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from hullkit._inputs import Array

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

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON-like Polygon, or a LineString or Point if it has no area."""
        if min(self.size) > 0:
            return {"type": "Polygon", "coordinates": ((*self.corners, self.corners[0]),)}
        if max(self.size) > 0:
            return {"type": "LineString", "coordinates": (self.corners[0], self.corners[2])}
        return {"type": "Point", "coordinates": self.centre}


@dataclass(frozen=True)
class Circle:
    """A circle."""

    centre: Pair
    radius: float


@dataclass(frozen=True, eq=False)
class Rectangles:
    """The fields of a `Rectangle` for each hull, or NaN for an empty one.

    `corners` has shape (n, 4, 2), `centre` and `size` (n, 2), and `angle` and `area` (n,).
    """

    corners: Array
    centre: Array
    size: Array
    angle: Array
    area: Array


@dataclass(frozen=True, eq=False)
class Circles:
    """The fields of a `Circle` for each hull, or NaN for an empty one."""

    centre: Array
    radius: Array


def pairs_in(row: list[float]) -> tuple[Pair, ...]:
    """The numbers, two by two."""
    return tuple(zip(row[::2], row[1::2], strict=True))


def rectangle_of(row: list[float]) -> Rectangle:
    """From a row of the native module's measure."""
    *corners, centre, size, (angle, area) = pairs_in(row)
    return Rectangle(tuple(corners), centre, size, angle, area)


def rectangles_of(rows: Array) -> Rectangles:
    """From all its rows."""
    corners = rows[:, :8].reshape(-1, 4, 2)
    return Rectangles(corners, rows[:, 8:10], rows[:, 10:12], rows[:, 12], rows[:, 13])
