"""Warnings for input that is valid, but may not mean what the caller thinks."""

from __future__ import annotations

import contextlib
import inspect
import warnings
from importlib.util import find_spec
from typing import Any

import numpy as np

from hullkit._inputs import Array


def warn(message: str) -> None:
    """Warns at the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def check_percent(percent: float | None) -> None:
    """A fraction is easily given for a percentage."""
    if percent is not None and np.ndim(percent) > 0:
        raise TypeError("percent is one number; call once for each percentage")
    if percent is not None and 0 < percent <= 1:
        warn(f"percent={percent} keeps {percent} % of the points; 100 keeps all")


def check_degrees(vertices: Array, offsets: Array | None = None) -> None:
    """Looks at planar hulls of longitude and latitude. A stray such as -9999 is a vertex."""
    points = vertices.astype(np.float64, copy=False)
    is_stray = (abs(points) > (360, 90)).any(axis=1)
    if is_stray.any():
        point = tuple(vertices[is_stray.argmax()].tolist())
        warn(f"{point} cannot be a longitude and a latitude, but was taken as a point")
    elif len(points) and np.ptp(points[:, 0]) > 180:
        starts = np.zeros(1, np.intp) if offsets is None else offsets.astype(np.intp)
        starts = starts[starts < len(points)]
        if (np.maximum.reduceat(points[:, 0], starts) - points[starts, 0] > 180).any():
            warn(
                "a hull is over 180° wide: across the antimeridian a planar hull goes the long"
                " way round and is wrong; give geographic=True"
            )


def refuse_projected(crs: Any) -> None:
    """Fails if the reference system is known not to be longitude and latitude."""
    if isinstance(crs, (str, dict)) and find_spec("pyproj") is not None:
        import pyproj

        with contextlib.suppress(pyproj.exceptions.CRSError):
            crs = pyproj.CRS(crs)
    is_json = isinstance(crs, dict) and crs.get("type") == "ProjectedCRS"
    if is_json or getattr(crs, "is_projected", False):
        name = crs.get("name") if is_json else crs.name
        raise ValueError(f"the points are in {name}, not in degrees; leave out geographic=True")


def check_visible(column: Any) -> bool:
    """Warns of rows that Movebank hides, and tells whether it did."""
    values = np.asarray(column)
    if values.dtype.kind in "biu":
        has_hidden = not values.all()
    else:
        has_hidden = not {"false", "FALSE", "False"}.isdisjoint(map(str, values.tolist()))
    if has_hidden:
        warn("took rows whose column 'visible' is false, which in Movebank means an outlier")
    return has_hidden
