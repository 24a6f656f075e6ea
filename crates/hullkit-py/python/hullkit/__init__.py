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
from hullkit._functions import Approximation, approximate_hull, convex_hull
from hullkit._groups import convex_hulls, convex_layers, grouped_hulls
from hullkit._hull import Hull
from hullkit._hulls import Hulls
from hullkit._images import (
    Defects,
    convex_hull_image,
    convexity_defects,
    mask_hull,
    region_hulls,
    region_properties,
)
from hullkit._shapes import Circle, Circles, Rectangle, Rectangles

__version__: str = _core.VERSION

__all__ = [
    "Accumulator",
    "Approximation",
    "Circle",
    "Circles",
    "Defects",
    "HemisphereError",
    "Hull",
    "Hulls",
    "Rectangle",
    "Rectangles",
    "approximate_hull",
    "convex_hull",
    "convex_hull_image",
    "convex_hulls",
    "convex_layers",
    "convexity_defects",
    "grouped_hulls",
    "mask_hull",
    "region_hulls",
    "region_properties",
]
