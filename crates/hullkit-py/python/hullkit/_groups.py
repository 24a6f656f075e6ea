"""Many hulls in one call."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullkit import _core
from hullkit._hull import Hull, from_arrays, read_only
from hullkit._inputs import (
    Array,
    Collinear,
    choice,
    integers,
    pairs,
    points_of,
    thread_count,
    unmasked,
)


class Hulls(Mapping[Any, Hull]):
    """A mapping from each group's label to its `Hull`, from `grouped_hulls`.

    The hulls are stored flat: that of `labels[i]` is the stretch `offsets[i]:offsets[i + 1]` of
    `vertices` and `indices`. Indices are positions in the whole input.
    """

    def __init__(self, labels: Array, offsets: Array, indices: Array, vertices: Array) -> None:
        self.labels = read_only(labels)
        self.offsets = read_only(offsets)
        self.indices = read_only(indices)
        self.vertices = read_only(vertices)

    @cached_property
    def _positions(self) -> dict[Any, int]:
        return {label: position for position, label in enumerate(self)}

    def __getitem__(self, label: Any) -> Hull:
        position = self._positions[label]
        stretch = slice(self.offsets[position], self.offsets[position + 1])
        return from_arrays(self.vertices[stretch], self.indices[stretch])

    def __iter__(self) -> Iterator[Any]:
        # Python's own numbers and strings, but dates stay NumPy's, which keep their unit.
        return iter(self.labels if self.labels.dtype.kind in "mM" else self.labels.tolist())

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<hullkit.Hulls: {len(self)} groups, {len(self.indices)} vertices>"


def grouped_hulls(
    points: ArrayLike,
    y: ArrayLike | None = None,
    *,
    labels: ArrayLike | None = None,
    offsets: ArrayLike | None = None,
    collinear: Collinear = "drop",
    threads: int | None = 1,
) -> Hulls:
    """The hull of each group of points. Give either `labels` or `offsets`.

    Args:
        labels: Each point's group, as numbers or strings, none missing. They come back sorted.
        offsets: Group i is `points[offsets[i]:offsets[i + 1]]`, as in Arrow, and has the label i.

    The other arguments, and the errors, are those of `convex_hull`.
    """
    keep, workers = choice("collinear", collinear, "drop", "keep"), thread_count(threads)
    array = pairs(points_of(points, y))
    if labels is not None and offsets is None:
        names, order, starts = _sort_by(unmasked(labels, "labels"), len(array))
        if not np.isfinite(array).all():
            # Raises the usual error, with the index that the point has before sorting.
            _core.convex_hull(array, None, "auto", False, None, 1)
        ends, indices, vertices = _core.batch(array[order], starts, keep, workers)
        indices = order[indices]
    elif labels is None and offsets is not None:
        starts = integers(offsets, np.int64, "offsets")
        ends, indices, vertices = _core.batch(array, starts, keep, workers)
        names = np.arange(len(ends) - 1)
    else:
        raise TypeError("give either labels or offsets")
    return Hulls(names, ends.astype(np.int64), indices.astype(np.int64), vertices)


def _sort_by(labels: Array, count: int) -> tuple[Array, Array, Array]:
    """The distinct labels, the stable order that groups them, and each group's offset."""
    if labels.shape != (count,):
        raise ValueError(
            f"labels must have shape ({count},), one for each point, not {labels.shape}"
        )
    try:
        names, codes, sizes = np.unique(labels, return_inverse=True, return_counts=True)
        is_missing = bool((names != names).any()) or None in names.tolist()
    except TypeError as error:
        raise ValueError("labels must be of one kind, with none missing") from error
    if is_missing:
        raise ValueError("labels must have no missing values")
    return names, np.argsort(codes, kind="stable"), np.append(0, sizes.cumsum()).astype(np.int64)
