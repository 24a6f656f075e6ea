"""The hull of a Dask array or data frame. It needs the extra: `pip install "hullkit[dask]"`.

Each partition becomes an accumulator's bytes, and a tree of merges joins those, so only hull-sized
state crosses the network. Ids count from the start of each part, and shift as parts join, so
partitions' lengths need not be known.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from dask.delayed import Delayed, delayed

from hullkit._accumulator import Accumulator
from hullkit._groups import grouped_hulls
from hullkit._hull import Hull
from hullkit._inputs import Collinear, choice, native_dtype, xy_columns

__all__ = ["convex_hull"]

#: The rows of some consecutive partitions, and each group's accumulator.
_State = tuple[int, dict[Any, bytes]]

#: The states that one task merges.
_FAN_IN = 16


def convex_hull(
    points: Any,
    *,
    x: Hashable | None = None,
    y: Hashable | None = None,
    by: Hashable | None = None,
    collinear: Collinear = "drop",
) -> Delayed:
    """The exact hull, lazily. Call `compute()` on the result.

    Args:
        points: A Dask array of shape (n, 2), or a Dask data frame.
        x, y: A frame's coordinate columns. By default they are found by their names.
        by: A frame's column of group labels.
        collinear: "keep" also returns the points on edges.

    Returns:
        A delayed `Hull` or, with `by`, a dict of them by label. Indices are row positions in the
        whole collection, as `hullkit.convex_hull` would give them.
    """
    choice("collinear", collinear, "drop", "keep")
    if not hasattr(points, "to_delayed"):
        raise TypeError(f"points must be a Dask array or data frame, not {type(points).__name__}")
    if hasattr(points, "columns"):
        if (x is None) != (y is None):
            raise TypeError("give both x and y, or neither")
        others = [name for name in points.columns if by is None or name != by]
        columns = xy_columns(others) if x is None and y is None else [x, y]
        wanted = list(dict.fromkeys(columns if by is None else [*columns, by]))
        if missing := [name for name in wanted if name not in points.columns]:
            raise ValueError(f"{missing} are not among the columns {list(points.columns)}")
        kinds = [
            getattr(points.dtypes[name], "numpy_dtype", points.dtypes[name]) for name in columns
        ]
        dtype = np.result_type(*(native_dtype(np.dtype(kind)) for kind in kinds))
        parts = points[wanted].to_delayed()
    elif (x, y, by) != (None, None, None):
        raise TypeError("x, y and by are for data frames")
    elif points.shape[1:] != (2,):
        raise ValueError(f"points must have shape (n, 2), not {points.shape}")
    else:
        columns, dtype = None, native_dtype(points.dtype)
        parts = points.rechunk({1: 2}).to_delayed().ravel()

    reduce, merge = delayed(_reduce, pure=True), delayed(_merge, pure=True)
    states = [reduce(part, i, columns, by, dtype, collinear) for i, part in enumerate(parts)]
    while len(states) > 1:
        states = [merge(*states[i : i + _FAN_IN]) for i in range(0, len(states), _FAN_IN)]
    hulls: Delayed = delayed(_finish, pure=True)(states[0], by is not None)
    return hulls


def _reduce(
    part: Any,
    number: int,
    columns: list[Any] | None,
    by: Hashable | None,
    dtype: np.dtype[Any],
    collinear: Collinear,
) -> _State:
    def state(*points: Any, ids: Any = None) -> bytes:
        accumulator = Accumulator(dtype, collinear=collinear)
        accumulator.extend(*points, ids=ids)
        return accumulator.to_bytes()

    points = [part] if columns is None else [part[name] for name in columns]
    try:
        if len(part) == 0:
            return 0, {None: state([])} if by is None else {}
        if by is None:
            return len(part), {None: state(*points)}
        hulls = grouped_hulls(*points, labels=part[by], collinear=collinear)
        return len(part), {
            key: state(hull.vertices, ids=hull.indices) for key, hull in hulls.items()
        }
    except ValueError as error:
        raise ValueError(f"in partition {number}: {error}") from error


def _merge(*states: _State) -> _State:
    rows = 0
    merged: dict[Any, Accumulator] = {}
    for count, groups in states:
        for label, state in groups.items():
            part = Accumulator.from_bytes(state)
            total = merged.setdefault(label, Accumulator(part.dtype, collinear=part.collinear))
            hull = part.hull()
            total.extend(hull.vertices, ids=hull.indices + rows)
        rows += count
    return rows, {label: total.to_bytes() for label, total in merged.items()}


def _finish(state: _State, grouped: bool) -> Hull | dict[Any, Hull]:
    hulls = {label: Accumulator.from_bytes(data).hull() for label, data in state[1].items()}
    return dict(sorted(hulls.items())) if grouped else hulls[None]
