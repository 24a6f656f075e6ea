"""Planar convex hulls: exact for every finite input, at the speed of reading the input once.

>>> import hullkit
>>> hull = hullkit.convex_hull([(0, 0), (2, 0), (1, 1), (2, 2), (0, 2)])
>>> hull.indices.tolist(), hull.area
([0, 1, 3, 4], 4.0)

For Dask collections, see `hullkit.dask`.
"""

from hullkit import _core
from hullkit._accumulator import Accumulator
from hullkit._errors import HemisphereError
from hullkit._functions import Approximation, approximate_hull, convex_hull, mask_hull
from hullkit._groups import convex_hulls, grouped_hulls
from hullkit._hull import Circle, Hull, Rectangle
from hullkit._hulls import Circles, Hulls, Rectangles

__version__: str = _core.VERSION

__all__ = [
    "Accumulator",
    "Approximation",
    "Circle",
    "Circles",
    "HemisphereError",
    "Hull",
    "Hulls",
    "Rectangle",
    "Rectangles",
    "approximate_hull",
    "convex_hull",
    "convex_hulls",
    "grouped_hulls",
    "mask_hull",
]
