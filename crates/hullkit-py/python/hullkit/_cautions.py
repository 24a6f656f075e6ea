"""Warnings for input that is valid, but may not mean what the caller thinks."""

from __future__ import annotations

import inspect
import warnings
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
    if percent is not None and 0 < percent <= 1:
        warn(f"percent={percent} keeps {percent} % of the points; 100 keeps all")


def check_degrees(vertices: Array) -> None:
    """A value that stands for "missing", such as -9999, is sure to be a vertex."""
    is_stray = (abs(vertices.astype(np.float64, copy=False)) > (360, 90)).any(axis=1)
    if is_stray.any():
        point = tuple(vertices[is_stray.argmax()].tolist())
        warn(f"{point} cannot be a longitude and a latitude, but was taken as a point")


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
