"""Key columns of any dtype, to and from the two kinds that the native module groups by.

Those are integers and byte strings. Everything else is mapped to one of them in a way that keeps
its order, so that the groups come back sorted.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._geometries import is_null
from hullkit._inputs import Array

_SIGN = np.int64(-(2**63))


@dataclass(frozen=True, eq=False)
class Column:
    """Values in memory. Where `nulls` is true, the value means nothing.

    `zone` is the time zone of datetime64 values, which are in UTC.
    """

    values: Array
    nulls: Array | None = None
    zone: str | None = None

    def tolist(self) -> list[Any]:
        """Python's own objects and None, but dates stay NumPy's, which keep their unit."""
        items: list[Any] = (
            list(self.values) if self.values.dtype.kind in "mM" else self.values.tolist()
        )
        for row in () if self.nulls is None else np.flatnonzero(self.nulls):
            items[row] = None
        return items


@dataclass(frozen=True)
class Encoded:
    """A key column as the native module takes it, and how to read the keys that it returns."""

    native: Any
    decode: Callable[[Any], Column]

    def nulls(self) -> Array | None:
        """Whether each key is null, unless none is."""
        if isinstance(self.native, _core.ArrowColumn):
            return self.native.nulls()
        return self.native[1] if isinstance(self.native, tuple) else None

    def rows(self, rows: slice) -> Encoded:
        """The keys of some consecutive rows."""
        if isinstance(self.native, _core.ArrowColumn):
            return Encoded(self.native.slice(rows.start, rows.stop), self.decode)
        if isinstance(self.native, tuple):
            return Encoded(tuple(a if a is None else a[rows] for a in self.native), self.decode)
        return Encoded(self.native[rows], self.decode)


def objects(items: list[Any]) -> Array:
    """A vector of these objects, even if they are sequences."""
    return np.fromiter(items, object, len(items))


def arrow_values(column: _core.ArrowColumn) -> Column:
    """An Arrow array of numbers, dates or booleans, or of a dictionary of those."""
    if (dictionary := column.dictionary()) is not None:
        codes, known = map(arrow_values, dictionary)
        values = known.values if len(known.values) else np.zeros(1, known.values.dtype)
        return Column(values.take(codes.values, mode="clip"), column.nulls(), known.zone)
    data, stored, meant = column.values()
    return Column(data.view(stored).astype(meant, copy=False), column.nulls(), column.zone())


def encode(column: Any, name: Hashable) -> Encoded:
    """Encodes a `Column`, an Arrow array, a pandas series or a NumPy vector."""
    try:
        if isinstance(column, _core.ArrowColumn):
            kind = column.text_kind()
            return _arrow_texts(column, kind) if kind else _plain(arrow_values(column))
        if isinstance(column, Column):
            return _plain(column)
        if hasattr(column, "factorize") and not isinstance(column.dtype, np.dtype):
            return _extension(column)
        return _plain(Column(np.asarray(column)))
    except (TypeError, ValueError) as error:
        raise type(error)(f"in the keys {name!r}: {error}") from None


def _or_none(nulls: Array) -> Array | None:
    return nulls if nulls.any() else None


def _integers(
    values: Array, nulls: Array | None, back: Callable[[Array], Array], zone: str | None = None
) -> Encoded:
    native = (
        np.require(values, np.int64, ["C", "A"]),
        None if nulls is None else np.require(nulls, bool, "C"),
    )
    return Encoded(native, lambda keys: Column(back(keys[0]), _or_none(keys[1]), zone))


def _flip_negatives(bits: Array) -> Array:
    """Maps a float's bits to an integer in the same order, and back."""
    flipped: Array = bits ^ ((bits >> 63) & ~_SIGN)
    return flipped


def _plain(column: Column) -> Encoded:
    values, nulls, dtype = column.values, column.nulls, column.values.dtype
    if dtype.kind in "mM" or (dtype.kind == "f" and dtype.itemsize <= 8):
        undefined = values != values
        nulls = _or_none(undefined if nulls is None else undefined | nulls)

    if dtype.kind == "u" and dtype.itemsize == 8:
        shifted = values.astype(np.uint64, copy=False).view(np.int64) ^ _SIGN
        return _integers(shifted, nulls, lambda keys: (keys ^ _SIGN).view(np.uint64).astype(dtype))
    if dtype.kind in "biumM":
        return _integers(
            values.astype(np.int64, copy=False), nulls, lambda keys: keys.astype(dtype), column.zone
        )
    if dtype.kind == "f" and dtype.itemsize <= 8:
        # Adding zero makes -0.0 the same key as 0.0.
        bits = _flip_negatives((values.astype(np.float64) + 0.0).view(np.int64))
        return _integers(
            bits, nulls, lambda keys: _flip_negatives(keys).view(np.float64).astype(dtype)
        )
    if dtype.kind in "SU" and dtype.itemsize and nulls is None:
        return _fixed_width(values)
    distinct, codes = _core.distinct_objects(column.tolist())
    return _coded(codes, objects(distinct), dtype)


def _fixed_width(values: Array) -> Encoded:
    # Big-endian code points sort byte by byte as the strings do.
    stored = values.dtype.newbyteorder(">")
    rows = np.ascontiguousarray(values, stored).view(np.uint8).reshape(len(values), stored.itemsize)
    return Encoded(
        rows, lambda keys: Column(np.frombuffer(b"".join(keys), stored).astype(values.dtype))
    )


def _arrow_texts(column: _core.ArrowColumn, kind: str) -> Encoded:
    def decode(keys: list[bytes | None]) -> Column:
        items = [key if key is None or kind == "bytes" else key.decode() for key in keys]
        return Column(objects(items), _or_none(np.array([key is None for key in keys], bool)))

    return Encoded(column, decode)


def _extension(series: Any) -> Encoded:
    """A pandas series of categories, strings, periods, zoned times or nullable numbers."""
    if hasattr(series.dtype, "categories"):
        categorical = getattr(series, "array", series)
        codes, distinct = categorical.codes, categorical.categories
    else:
        codes, distinct = series.factorize()
    values = np.asarray(distinct)
    return _coded(codes, values, values.dtype)


def _coded(codes: Array, distinct: Array, dtype: np.dtype[Any]) -> Encoded:
    """Keys given as positions among their distinct values, or as -1 for a null."""
    if distinct.dtype == object:
        items = distinct.tolist()
        known = [code for code, item in enumerate(items) if type(item) is str or not is_null(item)]
        try:
            order = np.array(sorted(known, key=items.__getitem__), np.intp)
        except TypeError:
            raise _mixed_kinds(codes, items, known) from None
    else:
        order = np.argsort(distinct)
    # The last entry is for the code -1, and stays -1 as the nulls' entries do.
    ranks = np.full(len(distinct) + 1, -1, np.int64)
    ranks[order] = np.arange(len(order))
    ranked, in_order = ranks[codes], distinct[order].astype(dtype)
    if not len(in_order):
        in_order = np.zeros(1, dtype)
    return _integers(ranked, _or_none(ranked < 0), lambda keys: in_order[keys])


def _mixed_kinds(codes: Array, items: list[Any], known: list[int]) -> ValueError:
    def describe(code: int) -> str:
        item = items[code]
        return f"row {np.argmax(codes == code)} has the {type(item).__name__} {item!r:.40}"

    for code in known[1:]:
        try:
            sorted([items[known[0]], items[code]])
        except TypeError:
            return ValueError(
                f"they must be of one kind, but {describe(known[0])} and {describe(code)}"
            )
    return ValueError("they must be of one kind that has an order")
