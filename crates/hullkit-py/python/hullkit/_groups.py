"""Many hulls in one call. Pickles name `Hulls` in this module, so it stays importable from here."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullkit import _core
from hullkit._cautions import check_degrees, check_percent, refuse_projected
from hullkit._columns import Wanted, named_xy
from hullkit._export import Native
from hullkit._hulls import Hulls, Origin, hulls_of
from hullkit._inputs import Array, Collinear, choice, integers, pairs, thread_count
from hullkit._keys import Column, Encoded, encode
from hullkit._rows import Missing, all_ids, indexed, with_hint
from hullkit._sources import Batch, all_points, joined, open_source, series_of


def grouped_hulls(
    points: Any,
    y: Any = None,
    *,
    by: Hashable | list[Hashable] | None = None,
    labels: ArrayLike | None = None,
    offsets: ArrayLike | None = None,
    x: Hashable | None = None,
    collinear: Collinear = "drop",
    percent: float | None = None,
    missing: Missing = "error",
    geographic: bool = False,
    threads: int | None = 1,
) -> Hulls:
    """The hull of each group of rows, sorted by label. Give one of `by`, `labels` and `offsets`.

    An Arrow stream is read batch by batch, in memory that follows the hulls and not the rows.

    >>> table = {"who": ["owl", "owl", "tit", "owl"], "x": [0, 4, 7, 0], "y": [0, 0, 7, 3]}
    >>> grouped_hulls(table, by="who").area.tolist()
    [6.0, 0.0]

    Args:
        points: Points, a table or geometries, as for `convex_hull`.
        by: A table's key column, or a list of them, which makes each label a tuple. Keys are
            numbers, strings, categories or dates. A null key is a group of its own, labelled None.
        labels: Each row's key, with none missing.
        offsets: Group i is the rows `offsets[i]:offsets[i + 1]`, as in Arrow, and has the label i.
        percent: Use only this percentage of each group, as `convex_hull` does. All points are
            then held in memory.
        missing: With "skip", a group whose rows are all skipped has an empty hull.

    The other arguments, and the errors, are those of `convex_hull`. A `HemisphereError` names the
    groups at fault, and holds the other groups' hulls.
    """
    if [by is None, labels is None, offsets is None].count(False) != 1:
        raise TypeError("give one of by, labels and offsets")
    keep, workers = choice("collinear", collinear, "drop", "keep"), thread_count(threads)
    skip, names = choice("missing", missing, "error", "skip"), key_names(by)
    with open_source(points, y if x is None else None, Wanted(names, named_xy(x, y))) as source:
        batches = source.batches
        check_percent(percent)
        if geographic:
            refuse_projected(source.crs)
        if offsets is not None:
            native = _by_offsets(
                batches,
                integers(offsets, np.int64, "offsets"),
                keep,
                percent,
                skip,
                workers,
                geographic,
            )
            return hulls_of(native, Origin(crs=source.crs, threads=workers))
        if labels is not None:
            names, batches = ["label"], _labelled(batches, labels)

        keys, native = group(indexed(batches, skip), names, keep, percent, workers, geographic)
    if source.in_degrees and not geographic:
        check_degrees(native.vertices(), native.offsets())
    origin = Origin(keys, isinstance(by, list), crs=source.crs, threads=workers)
    return hulls_of(native, origin)


def convex_hulls(
    geometries: Any,
    *,
    collinear: Collinear = "drop",
    geographic: bool = False,
    threads: int | None = 1,
) -> Hulls:
    """One hull for each geometry, labelled 0, 1, 2 and so on.

    A hull's indices are positions in its own geometry. An empty geometry has an empty hull, and so
    has a missing one, whose measures are NaN.

    >>> convex_hulls([[(0, 0), (4, 0), (1, 1), (0, 3)], [(7, 7)]]).area.tolist()
    [6.0, 0.0]

    Args:
        geometries: Shapely geometries, WKB or WKT, in a list, an array or a series; a GeoArrow
            or WKB array from any Arrow library; a table with such a column; or a list of arrays of
            points, such as OpenCV's contours. Z and M are ignored.
        collinear: "keep" also returns the points on edges.
        geographic: Take the hulls on the globe, as `convex_hull` does.
        threads: How many to use, or None for one on each core.

    Raises:
        ValueError: For broken WKB or WKT, or NaN or infinity, with its row.
    """
    keep, workers = choice("collinear", collinear, "drop", "keep"), thread_count(threads)
    with open_source(geometries, None, Wanted(geometry=True)) as source:
        whole = joined(list(source.batches))
    assert whole.offsets is not None and whole.missing is not None
    if geographic:
        refuse_projected(source.crs)
        own = np.arange(whole.offsets[-1]) - np.repeat(whole.offsets[:-1], np.diff(whole.offsets))
        numbered = replace(whole, keys=[np.arange(whole.rows)]), own.astype(np.uint64)
        native = group([numbered], ["row"], keep, None, workers, True)[1]
    else:
        native = _core.batch(whole.points[0], whole.offsets.astype(np.int64), keep, True, workers)
    missing = whole.missing if whole.missing.any() else None
    return hulls_of(native, Origin({}, False, missing, source.crs, source.index, workers))


def convex_layers(points: Any, y: Any = None, *, collinear: Collinear = "drop") -> Hulls:
    """The hull, then the hull of the points that are left, and so on, labelled 0, 1, 2 and on.

    Points are the first two arguments of `convex_hull`. Equal points count as one. A point on an
    edge is left for a later layer, unless `collinear` is "keep".

    >>> convex_layers([(0, 0), (9, 0), (2, 2), (0, 9)])[1].indices.tolist()
    [2]
    """
    keep = choice("collinear", collinear, "drop", "keep")
    return hulls_of(_core.convex_layers(pairs(all_points(points, y)), keep), Origin())


def key_names(by: Hashable | list[Hashable] | None) -> list[Hashable]:
    """The columns that `by` names."""
    names = by if isinstance(by, list) else [] if by is None else [by]
    if not all(isinstance(name, Hashable) for name in names):
        raise TypeError("by names columns; give the keys themselves as labels")
    if by is not None and not 0 < len(names) == len(set(names)):
        raise ValueError(f"by must name at least one column, and each once, not {by}")
    return names


def group(
    batches: Iterable[tuple[Batch, int | Array]],
    names: Sequence[Hashable],
    keep: bool,
    percent: float | None = None,
    threads: int = 1,
    geographic: bool = False,
) -> tuple[dict[Hashable, Column], Native]:
    """The sorted keys and the hulls of at least one batch, each with its points' ids."""
    grouping, keys = None, []
    for batch, ids in batches:
        if grouping is None:
            grouping = _core.Grouping(
                batch.points[0].dtype, keep, len(names), percent, threads, geographic
            )
        keys = [
            key if isinstance(key, Encoded) else encode(key, name)
            for key, name in zip(batch.keys, names, strict=True)
        ]
        offsets = None if batch.offsets is None else batch.offsets.view(np.uintp)
        try:
            grouping.extend(*batch.points, [key.native for key in keys], offsets, ids)
        except ValueError as error:
            raise with_hint(error, batch) from None
    assert grouping is not None
    found, native = grouping.finish()
    return {n: key.decode(raw) for n, key, raw in zip(names, keys, found, strict=True)}, native


def _with_keys(batches: Iterator[Batch], keys: Encoded, count: int) -> Iterator[Batch]:
    """Deals one column of keys, with one for each row, to the batches."""
    start = 0
    for batch in batches:
        rows, start = slice(start, start + batch.rows), start + batch.rows
        if start <= count:
            yield replace(batch, keys=[keys.rows(rows)])
    if start != count:
        raise ValueError(f"labels must have shape ({start},), one for each row, not ({count},)")


def _labelled(batches: Iterator[Batch], labels: Any) -> Iterator[Batch]:
    column = series_of(labels)
    if getattr(column, "ndim", 1) != 1:
        raise ValueError(f"labels must have shape (n,), one for each row, not {column.shape}")
    keys = encode(column, "labels")
    if (nulls := keys.nulls()) is not None:
        raise ValueError(
            f"labels must have no missing values, but row {nulls.argmax()} has one;"
            " with by, a null key is a group of its own"
        )
    return _with_keys(batches, keys, len(column))


def _by_offsets(
    batches: Iterator[Batch],
    starts: Array,
    keep: bool,
    percent: float | None,
    skip: bool,
    threads: int,
    geographic: bool,
) -> Native:
    parts = list(batches)
    whole = parts[0]
    if (
        len(parts) == 1
        and whole.offsets is None
        and whole.missing is None
        and percent is None
        and not skip
        and not geographic
    ):
        return _core.batch(pairs(whole.points), starts, keep, False, threads)

    # Each group becomes one row that has all its rows' points.
    kept = list(indexed(iter(parts), skip))
    sizes = [np.ones(b.rows, np.intp) if b.offsets is None else np.diff(b.offsets) for b, _ in kept]
    ends = np.append(0, np.concatenate(sizes).cumsum())
    if (np.diff(starts, prepend=0, append=len(ends) - 1) < 0).any():
        raise ValueError("offsets must be in ascending order, from 0 to the number of rows")
    bounds = ends[starts] if len(starts) else ends[:1]
    used = slice(bounds[0], bounds[-1])
    points = np.concatenate([pairs(batch.points) for batch, _ in kept])[used]
    ids = np.concatenate([all_ids(batch, ids) for batch, ids in kept])[used]
    batch = Batch((points, None), [np.arange(len(bounds) - 1)], bounds - bounds[0])
    return group([(batch, ids)], ["group"], keep, percent, threads, geographic)[1]
