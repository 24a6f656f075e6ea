"""A hull that takes its points in pieces."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from hullkit import _core
from hullkit._hull import Hull
from hullkit._inputs import NATIVE, Collinear, cast, choice, integers, native_dtype
from hullkit._sources import all_points

#: Each dtype by its name in the byte form, which stands at `_TAG`.
_DTYPES = {f"{dtype.kind}{8 * dtype.itemsize}".encode(): dtype for dtype in NATIVE}
_TAG = slice(6, 9)

#: How the byte form of a geographic one starts.
_GEOGRAPHIC = b"HKGLOBE"


class Accumulator:
    """A hull that takes points in any number of chunks, and merges with others.

    Each point has a 64-bit id, and any chunking and order of merges gives the same hull, ids
    included. Memory stays near the hull's size. A call that fails changes nothing.

    >>> total = Accumulator()
    >>> total.extend([(0, 0), (2, 0), (1, 1)])
    >>> total.extend([(2, 2), (0, 2)])
    >>> total.hull().indices.tolist()
    [0, 1, 3, 4]
    """

    def __init__(
        self,
        dtype: DTypeLike = np.float64,
        *,
        collinear: Collinear = "drop",
        geographic: bool = False,
    ) -> None:
        self._dtype = native_dtype(np.dtype(dtype))
        keep = choice("collinear", collinear, "drop", "keep")
        if geographic and self._dtype != np.float64:
            raise TypeError(f"a geographic accumulator holds float64, not {self._dtype}")
        self._native: _core.Accumulator | _core.GlobeAccumulator = (
            _core.GlobeAccumulator(keep, None)
            if geographic
            else _core.Accumulator(self._dtype, keep, None)
        )

    @property
    def geographic(self) -> bool:
        """Whether its points are longitudes and latitudes, and its hull is on the globe."""
        return isinstance(self._native, _core.GlobeAccumulator)

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of its coordinates."""
        return self._dtype

    @property
    def collinear(self) -> Collinear:
        """Its collinear policy."""
        return "keep" if self._native.facts()[1] else "drop"

    @property
    def count(self) -> int:
        """How many points it has taken, those of merged accumulators included."""
        return self._native.facts()[0]

    def extend(
        self,
        points: ArrayLike,
        y: ArrayLike | None = None,
        *,
        first_id: int | None = None,
        ids: ArrayLike | None = None,
    ) -> None:
        """Takes the first two arguments of `convex_hull`. The points must fit its dtype exactly.

        Their ids are `ids`, or else count up from `first_id`, which defaults to `count`.
        """
        if first_id is not None and ids is not None:
            raise TypeError("give either first_id or ids")
        if first_id is not None and not 0 <= operator.index(first_id) < 2**64:
            raise ValueError(f"first_id must fit uint64, not {first_id}")
        first, second = all_points(points, y)
        second = None if second is None else cast(second, self._dtype)
        given = first_id if ids is None else integers(ids, np.uint64, "ids")
        self._native.extend(cast(first, self._dtype), second, given)

    def merge(self, other: Accumulator) -> None:
        """Takes all that `other` has taken. Their dtypes and policies must agree.

        Ids are kept as they are. To tell the two's points apart, fill them with distinct ids.
        """
        if not isinstance(other, Accumulator):
            raise TypeError(f"other must be an Accumulator, not {type(other).__name__}")
        if other.geographic != self.geographic:
            raise TypeError("cannot merge a planar accumulator and a geographic one")
        if other.dtype != self.dtype:
            raise TypeError(f"cannot merge {other.dtype} into {self.dtype}")
        self._native.merge(other.to_bytes())

    def hull(self) -> Hull:
        """The hull so far, with ids for indices."""
        return Hull(self._native.hull())

    def to_bytes(self) -> bytes:
        """Its state, in the versioned form that the Rust library and later releases read too."""
        return self._native.to_bytes()

    @classmethod
    def from_bytes(cls, state: bytes) -> Accumulator:
        """The inverse of `to_bytes`. Raises ValueError for truncated or corrupt bytes."""
        accumulator = cls.__new__(cls)
        if bytes(state[: len(_GEOGRAPHIC)]) == _GEOGRAPHIC:
            accumulator._dtype = np.dtype(np.float64)
            accumulator._native = _core.GlobeAccumulator(False, bytes(state))
            return accumulator
        accumulator._dtype = _DTYPES.get(bytes(state[_TAG]), np.dtype(np.float64))
        accumulator._native = _core.Accumulator(accumulator._dtype, False, bytes(state))
        return accumulator

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<hullkit.Accumulator: {self.count} {self.dtype} points>"
