"""Gives each point of a source its index, and leaves out or refuses rows without coordinates.

An index counts points through all batches. A row that gives no point takes one index all the same,
so that in a table of points, an index is a row number.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from hullkit._inputs import Array, pairs
from hullkit._sources import Batch

Missing = Literal["error", "skip"]


def indexed(batches: Iterator[Batch], skip: bool) -> Iterator[tuple[Batch, int | Array]]:
    """Each batch, less its skipped points, with the first of its indices or all of them."""
    rows = first = 0
    for batch in batches:
        if not skip and batch.missing is not None and batch.missing.any():
            what = "coordinate" if batch.offsets is None else "geometry"
            raise ValueError(
                f"row {rows + batch.missing.argmax()} has a missing {what};"
                ' missing="skip" leaves such rows out'
            )
        kept, ids = _without_gaps(batch, skip)
        yield kept, first if ids is None else (ids + first).astype(np.uint64)
        rows, first = rows + batch.rows, first + batch.span


def _without_gaps(batch: Batch, skip: bool) -> tuple[Batch, Array | None]:
    """The batch, and its points' indices from 0 unless they are consecutive."""
    ids = None
    if batch.offsets is not None:
        sizes = np.diff(batch.offsets)
        if (empty := sizes == 0).any():
            ids = np.arange(len(batch.points[0])) + np.repeat(empty.cumsum(), sizes)
    if not skip or (is_known := _has_coordinates(batch)).all():
        return batch, ids

    before = np.append(0, is_known.cumsum())
    offsets = before if batch.offsets is None else before[batch.offsets]
    kept = replace(batch, points=(pairs(batch.points)[is_known], None), offsets=offsets)
    return kept, np.flatnonzero(is_known) if ids is None else ids[is_known]


def _has_coordinates(batch: Batch) -> Array:
    """For each point, whether it is neither null nor NaN."""
    first, y = batch.points
    xs, ys = first.T if y is None else (first, y)
    is_known: Array = (xs == xs) & (ys == ys)
    if batch.offsets is None and batch.missing is not None:
        is_known &= ~batch.missing
    return is_known


def with_hint(error: ValueError, batch: Batch) -> ValueError:
    """The error, with the way round it if the batch has NaN."""
    if "NaN" in str(error) and np.isnan(pairs(batch.points)).any():
        return ValueError(f'{error}; missing="skip" leaves out rows with NaN')
    return error


def all_ids(batch: Batch, ids: int | Array) -> Array:
    """An id for each point."""
    return (
        np.arange(ids, ids + len(batch.points[0]), dtype=np.uint64) if isinstance(ids, int) else ids
    )
