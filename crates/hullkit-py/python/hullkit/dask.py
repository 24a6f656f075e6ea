"""The hull of a Dask array or data frame. It needs the extra: `pip install "hullkit[dask]"`.

Each partition becomes the flat arrays of its hulls, and a tree of merges joins those, so only
hull-sized state crosses the network. Indices count from the start of each part, and shift as parts
join, so partitions' lengths need not be known.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
from dask.delayed import Delayed, delayed

from hullkit import _core
from hullkit._cautions import refuse_projected
from hullkit._columns import Wanted, named_xy, point_columns_of, position_of
from hullkit._errors import HemisphereError
from hullkit._export import Native
from hullkit._groups import group, key_names
from hullkit._hull import Hull
from hullkit._hulls import Hulls, Origin, hulls_of
from hullkit._inputs import Array, Collinear, cast, choice, integers, native_dtype, pairs, points_of
from hullkit._keys import Column
from hullkit._rows import Missing, indexed
from hullkit._sources import Batch, open_source

__all__ = ["convex_hull"]

#: The states that one task merges. More would hold too many at once, and fewer would take each
#: hull again too often.
_FAN_IN = 16


class _State(NamedTuple):
    """The hulls of some consecutive partitions, which take `span` indices between them."""

    span: int
    keys: dict[Hashable, Column]
    offsets: Array
    vertices: Array
    ids: Array


class _Settings(NamedTuple):
    wanted: Wanted
    dtype: np.dtype[Any]
    keep: bool
    skip: bool
    geographic: bool


class _HullsDict(dict[Any, Hull], Hulls):
    """A dict of hulls that also has the columns of `Hulls`, as they were when it was made."""

    def __init__(self, hulls: Hulls) -> None:
        dict.__init__(self, hulls)
        vars(self).update(hulls.__getstate__())

    def __reduce__(self) -> tuple[Any, ...]:
        hulls = Hulls.__new__(Hulls)
        vars(hulls).update(self.__getstate__())
        return _HullsDict, (hulls,)


def convex_hull(
    points: Any,
    *,
    x: Hashable | None = None,
    y: Hashable | None = None,
    by: Hashable | list[Hashable] | None = None,
    collinear: Collinear = "drop",
    missing: Missing = "error",
    geographic: bool = False,
) -> Delayed:
    """The exact hull, lazily. Call `compute()` on the result.

    Args:
        points: A Dask array of shape (n, 2), or a Dask data frame.
        x, y: A frame's coordinate columns. By default they are found by their names.
        by: A frame's key column, or a list of them, as for `hullkit.grouped_hulls`.
        collinear: "keep" also returns the points on edges.
        missing: "skip" leaves out rows whose coordinates are null or NaN.
        geographic: Take x and y as longitude and latitude, as `hullkit.convex_hull` does.

    Returns:
        A delayed `Hull` or, with `by`, `Hulls`. For a single name that is a dict too, which costs
        an object for each hull, so give a list if the groups are many. Indices are row positions
        in the whole collection, as `hullkit.convex_hull` would give them.
    """
    keep, skip = (
        choice("collinear", collinear, "drop", "keep"),
        choice("missing", missing, "error", "skip"),
    )
    if not hasattr(points, "to_delayed"):
        raise TypeError(f"points must be a Dask array or data frame, not {type(points).__name__}")
    if hasattr(points, "columns"):
        if (x is None) != (y is None):
            raise TypeError("give both x and y, or neither")
        wanted, dtype, parts = _frame_parts(points, Wanted(key_names(by), named_xy(x, y)))
    elif (x, y, by) != (None, None, None):
        raise TypeError("x, y and by are for data frames")
    elif points.shape[1:] != (2,):
        raise ValueError(f"points must have shape (n, 2), not {points.shape}")
    else:
        wanted, dtype = Wanted(), native_dtype(points.dtype)
        parts = points.rechunk({1: 2}).to_delayed().ravel()

    settings = delayed(_Settings(wanted, dtype, keep, skip, geographic), traverse=False)
    reduce, merge = delayed(_reduce, pure=True), delayed(_merge, pure=True)
    states = [reduce(part, number, settings) for number, part in enumerate(parts)]
    while len(states) > 1:
        states = [merge(settings, *states[i : i + _FAN_IN]) for i in range(0, len(states), _FAN_IN)]
    hulls: Delayed = delayed(_finish, pure=True)(settings, states[0], isinstance(by, list))
    return hulls


def _frame_parts(frame: Any, wanted: Wanted) -> tuple[Wanted, np.dtype[Any], Any]:
    """The columns to read, the coordinates' dtype, and the partitions of only those columns."""
    names = list(frame.columns)
    keys = [names[position_of(names, name)] for name in wanted.by]
    columns = point_columns_of(frame._meta, names, wanted)
    parts = frame[list(dict.fromkeys([*columns, *keys]))].to_delayed()
    if len(columns) == 1:
        return wanted, np.dtype(np.float64), parts
    kinds = [getattr(frame.dtypes[name], "numpy_dtype", frame.dtypes[name]) for name in columns]
    dtype = np.result_type(*(native_dtype(np.dtype(kind)) for kind in kinds))
    return Wanted(keys, (columns[0], columns[1])), dtype, parts


def _state(span: int, keys: dict[Hashable, Column], native: Native) -> _State:
    if isinstance(native, _core.GlobeHulls):
        # A group without a hull passes on the few points that show it.
        return _State(span, keys, *native.parts(True))
    return _State(span, keys, native.offsets(), native.vertices(), native.ids())


def _reduce(part: Any, number: int, settings: _Settings) -> _State:
    wanted, dtype, keep, skip, geographic = settings
    try:
        source = open_source(part, None, wanted)
        (batch,) = source.batches
        if geographic:
            refuse_projected(source.crs)
        first, y = batch.points
        points = cast(first, dtype), None if y is None else cast(y, dtype)
        batch = Batch(points, batch.keys, batch.offsets, batch.missing)
        rows = indexed(iter([batch]), skip)
        return _state(batch.span, *group(rows, wanted.by, keep, geographic=geographic))
    except ValueError as error:
        raise ValueError(f"in partition {number}: {error}") from error


def _merge(settings: _Settings, *states: _State) -> _State:
    return _state(sum(state.span for state in states), *_regrouped(settings, *states))


def _regrouped(settings: _Settings, *states: _State) -> tuple[dict[Hashable, Column], Native]:
    """Groups the vertices again. Each hull is one row, with its vertices as the row's points."""
    starts = np.cumsum([0, *(state.span for state in states)], dtype=np.uint64)
    sizes = np.concatenate([np.diff(state.offsets) for state in states])
    keys = [_joined(state.keys[name] for state in states) for name in states[0].keys]
    vertices = np.concatenate([state.vertices for state in states])
    ids = np.concatenate([state.ids + start for state, start in zip(states, starts, strict=False)])
    batch = Batch((vertices, None), keys, np.append(0, sizes.astype(np.intp).cumsum()))
    return group(
        [(batch, ids)], list(states[0].keys), settings.keep, geographic=settings.geographic
    )


def _joined(parts: Iterator[Column]) -> Column:
    """One key column from several. A partition with no key but nulls may have any dtype."""
    columns = list(parts)
    nulls = [np.zeros(len(c.values), bool) if c.nulls is None else c.nulls for c in columns]
    known = [c.values[~is_null] for c, is_null in zip(columns, nulls, strict=True)]
    known = [values for values in known if len(values)] or known[:1]
    if len({values.dtype for values in known}) > 1:
        # NumPy would round integers to floats, or turn numbers into text.
        known = [np.array(Column(values).tolist(), object) for values in known]
    is_null = np.concatenate(nulls)
    values = np.zeros(len(is_null), known[0].dtype)
    values[~is_null] = np.concatenate(known)
    return Column(values, is_null if is_null.any() else None)


def _finish(settings: _Settings, state: _State, has_tuples: bool) -> Hull | Hulls:
    if settings.geographic:
        native = _regrouped(settings, state)[1]
    else:
        # An array that came from another worker lies in its message, at any address.
        offsets = integers(state.offsets, np.uintp, "offsets")
        ids = integers(state.ids, np.uint64, "indices")
        native = _core.Hulls(offsets, pairs(points_of(state.vertices)), ids)
    if not state.keys:
        if isinstance(native, _core.GlobeHulls) and (cause := native.failures()[1]):
            raise HemisphereError(cause)
        return Hull(native.hull(0))
    hulls = hulls_of(native, Origin(state.keys, has_tuples))
    return hulls if has_tuples else _HullsDict(hulls)
