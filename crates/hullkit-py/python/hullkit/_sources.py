"""Arrays, frames, Arrow streams and geometries, all as batches of points with key columns."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._geometries import (
    Geometries,
    geoarrow_crs,
    has_arrow,
    holds_geometries,
    in_memory,
    is_geoarrow,
)
from hullkit._inputs import Array, Points, listing, points_of, unmasked, xy_columns
from hullkit._keys import Column, arrow_values

#: The most rows of an Arrow stream that are taken at once. A column that needs converting is 8 MB.
_BATCH_ROWS = 1 << 20


@dataclass(frozen=True)
class Batch:
    """Some rows of a table.

    Row i has the point i or, with `offsets`, the points `offsets[i]:offsets[i + 1]`. `missing`
    marks the rows whose coordinates or geometry are null. `keys` are for `_keys.encode`.
    """

    points: Points
    keys: Sequence[Any] = ()
    offsets: Array | None = None
    missing: Array | None = None

    @property
    def rows(self) -> int:
        """The number of rows."""
        return len(self.points[0]) if self.offsets is None else len(self.offsets) - 1

    @property
    def span(self) -> int:
        """The indices that it takes: one for each point, and one for each row that has none."""
        empty = 0 if self.offsets is None else np.count_nonzero(np.diff(self.offsets) == 0)
        return len(self.points[0]) + int(empty)


@dataclass(frozen=True)
class Source:
    """At least one batch, the geometries' reference system, and a pandas object's index."""

    batches: Iterator[Batch]
    crs: Any = None
    index: Any = None


@dataclass(frozen=True)
class Wanted:
    """The columns that a caller names. `geometry` refuses x and y columns."""

    by: Sequence[Hashable] = ()
    xy: tuple[Hashable, Hashable] | None = None
    geometry: bool = False


def named_xy(x: Hashable | None, y: Any) -> tuple[Hashable, Hashable] | None:
    """The coordinate columns, if the caller names them."""
    if x is None:
        return None
    if y is None or not isinstance(x, Hashable) or not isinstance(y, Hashable):
        raise TypeError("x and y must both name columns; give arrays as the first two arguments")
    return x, y


def _library(value: object) -> str:
    return type(value).__module__.partition(".")[0]


def _column_names(table: Any) -> list[Any] | None:
    """The names of a table whose columns are in memory, or None for anything else."""
    if isinstance(table, Mapping):
        return list(table)
    if isinstance(table, np.ndarray):
        return list(table.dtype.names) if table.dtype.names else None
    is_frame = hasattr(table, "iloc") or _library(table) == "polars" or not has_arrow(table)
    return list(table.columns) if is_frame and hasattr(table, "columns") else None


def open_source(data: Any, y: Any, wanted: Wanted) -> Source:
    """Whatever the package's functions take as their points."""
    if y is None:
        if (names := _column_names(data)) is not None:
            return _frame(data, names, wanted)
        if has_arrow(data) and not hasattr(data, "iloc"):
            return _arrow(_core.ArrowReader(data), wanted)
    if wanted.by or wanted.xy:
        raise TypeError("by and x name columns of a table; for arrays, give labels")
    if y is None and (wanted.geometry or holds_geometries(data)):
        index = data.index if hasattr(data, "iloc") else None
        return Source(iter([_of_geometries(in_memory(data))]), getattr(data, "crs", None), index)
    return Source(iter([Batch(points_of(data, y))]))


def _of_geometries(geometries: Geometries, keys: Sequence[Any] = ()) -> Batch:
    return Batch(
        (geometries.points, None),
        keys,
        geometries.offsets.astype(np.intp, copy=False),
        geometries.missing,
    )


def _of_columns(x: Column, y: Column, keys: Sequence[Any]) -> Batch:
    nulls = [column.nulls for column in (x, y) if column.nulls is not None]
    return Batch(
        points_of(x.values, y.values), keys, None, np.logical_or.reduce(nulls) if nulls else None
    )


def position_of(names: list[Any], name: Hashable) -> int:
    """The one column with this name."""
    if names.count(name) == 1:
        return names.index(name)
    problem = "names several" if name in names else "is not among the"
    raise ValueError(f"{name!r} {problem} columns {listing(names)}")


def _point_columns(
    names: list[Any], wanted: Wanted, declared: int | None, is_geometry: Callable[[int], bool]
) -> list[int]:
    """The positions of x and y, or that of a geometry column. `declared` is the table's own."""
    if wanted.xy:
        return [position_of(names, name) for name in wanted.xy]
    if declared is not None:
        return [declared]
    named = _core.geometry_column([str(name) for name in names])
    if named is not None and not is_geometry(named):
        named = None
    if wanted.geometry:
        if named is None:
            raise ValueError(f"there is no geometry among the columns {listing(names)}")
        return [named]
    # A key is no coordinate, unless it has the name of one.
    others = [name for name in names if name not in wanted.by]
    for candidates in (others, names) if len(names) > 2 else (others,):
        found = _core.coordinate_columns([str(name) for name in candidates])
        if found is not None and (
            named is None or names[named] not in [candidates[i] for i in found]
        ):
            return [position_of(names, candidates[i]) for i in found]
    return [named] if named is not None else [names.index(name) for name in xy_columns(others)]


def point_columns_of(frame: Any, names: list[Any], wanted: Wanted) -> list[Any]:
    """The names of a frame's x and y, or that of its geometry."""
    active = getattr(frame, "_geometry_column_name", None)
    declared = names.index(active) if active is not None and active in names else None

    def is_geometry(position: int) -> bool:
        column = frame[names[position]]
        if _library(column) == "polars":
            return not column.dtype.is_numeric()
        return holds_geometries(column) or (len(column) == 0 and np.asarray(column).dtype == object)

    return [names[position] for position in _point_columns(names, wanted, declared, is_geometry)]


def _frame(frame: Any, names: list[Any], wanted: Wanted) -> Source:
    keys = [series_of(frame[names[position_of(names, name)]], str(name)) for name in wanted.by]
    columns = [frame[name] for name in point_columns_of(frame, names, wanted)]
    if len(columns) == 2:
        return Source(iter([_of_columns(_numbers(columns[0]), _numbers(columns[1]), keys)]))
    source = open_source(columns[0], None, Wanted(geometry=True))
    return replace(source, batches=iter([replace(joined(list(source.batches)), keys=keys)]))


def joined(batches: list[Batch]) -> Batch:
    """Batches of geometries as one, without their keys."""
    if len(batches) == 1:
        return batches[0]
    counts = np.concatenate([np.diff(b.offsets) for b in batches if b.offsets is not None])
    points = np.concatenate([batch.points[0] for batch in batches])
    missing = np.concatenate([b.missing for b in batches if b.missing is not None])
    return Batch((points, None), (), np.append(0, counts.cumsum()), missing)


def series_of(values: Any, name: str = "labels") -> Any:
    """One column in memory, in a form that `_keys.encode` takes."""
    if hasattr(values, "factorize"):
        return values
    if _library(values) == "polars" and str(values.dtype) != "Object":
        values = values.rechunk()
    elif _library(values) == "pyarrow":
        values = values.combine_chunks() if hasattr(values, "chunks") else values
    else:
        return unmasked(values, name)
    reader = _core.ArrowReader(values)
    return reader.next(len(values) + 1) or reader.empty()


def _numbers(values: Any) -> Column:
    """A frame's column of coordinates. Nullable integers must not turn into floats."""
    if _library(values) == "polars" and values.null_count():
        return arrow_values(series_of(values))
    if (
        hasattr(values, "isna")
        and (dtype := getattr(values.dtype, "numpy_dtype", None)) is not None
    ):
        return Column(values.to_numpy(dtype, na_value=0), np.asarray(values.isna()))
    return Column(unmasked(values, "a column"))


def _arrays(reader: _core.ArrowReader) -> Iterator[tuple[int, _core.ArrowColumn]]:
    """Each array with the rows before it. An empty stream gives one, to show its types."""
    before = 0
    while (array := reader.next(_BATCH_ROWS)) is not None:
        if len(array):
            yield before, array
        before += len(array)
    if not before:
        yield 0, reader.empty()


def _arrow(reader: _core.ArrowReader, wanted: Wanted) -> Source:
    metadata, fields = reader.schema()
    if fields is None or is_geoarrow(metadata):
        if wanted.by or wanted.xy:
            raise TypeError("by and x name columns of a table; for one column, give labels")
        columns = (array.geometries(before) for before, array in _arrays(reader))
        return Source(
            (_of_geometries(Geometries(*parts)) for parts in columns), geoarrow_crs(metadata)
        )

    names, empty = [name for name, _ in fields], reader.empty()
    by = [position_of(names, name) for name in wanted.by]
    declared, crs = _declared_geometry(metadata, fields)
    positions = _point_columns(
        names,
        wanted,
        declared,
        lambda at: not empty.field(at).type_name().startswith(("Float", "Int", "UInt")),
    )

    def coordinates(table: _core.ArrowColumn, position: int) -> Column:
        try:
            return arrow_values(table.field(position))
        except TypeError as error:
            raise TypeError(f"in the column {names[position]!r}: {error}") from None

    def batch(before: int, table: _core.ArrowColumn) -> Batch:
        keys = [table.field(position) for position in by]
        if len(positions) == 1:
            return _of_geometries(Geometries(*table.field(positions[0]).geometries(before)), keys)
        return _of_columns(coordinates(table, positions[0]), coordinates(table, positions[1]), keys)

    return Source(
        (batch(*entry) for entry in _arrays(reader)), crs if len(positions) == 1 else None
    )


def _declared_geometry(
    metadata: dict[str, str], fields: list[tuple[str, dict[str, str]]]
) -> tuple[int | None, Any]:
    """The position and reference system of the column that GeoParquet or GeoArrow marks."""
    names, geo = [name for name, _ in fields], json.loads(metadata.get("geo", "{}"))
    primary = geo.get("primary_column")
    if primary in names and not is_geoarrow(fields[names.index(primary)][1]):
        return names.index(primary), geo["columns"][primary].get("crs", "OGC:CRS84")
    marked = [at for at, (_, field) in enumerate(fields) if is_geoarrow(field)]
    position = names.index(primary) if primary in names else next(iter(marked), None)
    return position, None if position is None else geoarrow_crs(fields[position][1])
