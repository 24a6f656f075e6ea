"""Arrays, frames, Arrow streams and geometries, all as batches of points with key columns."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._cautions import check_visible
from hullkit._columns import Wanted, arrow_content, point_columns, point_columns_of, position_of
from hullkit._geometries import (
    Geometries,
    geoarrow_crs,
    has_arrow,
    holds_geometries,
    in_memory,
    is_geoarrow,
)
from hullkit._inputs import Array, Points, pairs, points_of, unmasked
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
    srid: int | None = None

    @property
    def rows(self) -> int:
        """The number of rows."""
        return len(self.points[0]) if self.offsets is None else len(self.offsets) - 1

    @property
    def span(self) -> int:
        """The indices that it takes: one for each point, and one for each row that has none."""
        empty = 0 if self.offsets is None else np.count_nonzero(np.diff(self.offsets) == 0)
        return len(self.points[0]) + int(empty)


class Source:
    """At least one batch, the geometries' reference system, and a pandas object's index.

    An SRID in the geometries themselves becomes `crs` as the batches are read. Leaving a `with`
    releases any Arrow stream, which an error's traceback would otherwise keep open.
    """

    reader: _core.ArrowReader | None = None

    def __init__(
        self, batches: Iterable[Batch], crs: Any = None, index: Any = None, in_degrees: bool = False
    ) -> None:
        self.batches, self.crs, self.index = self._noting_srid(batches), crs, index
        self.in_degrees = in_degrees or getattr(crs, "is_geographic", False)

    def __enter__(self) -> Source:
        return self

    def __exit__(self, *_: object) -> None:
        if self.reader is not None:
            self.reader.close()

    def _noting_srid(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        known = None
        for batch in batches:
            known = known or batch.srid
            if batch.srid not in (None, known):
                raise ValueError(f"the geometries are in SRID {known} and in {batch.srid}")
            if known and self.crs is None:
                self.crs = f"EPSG:{known}"
            yield batch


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
            reader = _core.ArrowReader(data)
            try:
                source = _arrow(reader, wanted)
            except BaseException:
                reader.close()
                raise
            source.reader = reader
            return source
        if isinstance(data, (Iterator, Set, ValuesView)):
            data = list(data)
    if wanted.by or wanted.xy:
        raise TypeError("by and x name columns of a table; for arrays, give labels")
    if y is None and (wanted.geometry or holds_geometries(data)):
        index = data.index if hasattr(data, "iloc") else None
        return Source([_of_geometries(in_memory(data))], getattr(data, "crs", None), index)
    return Source([Batch(points_of(data, y))])


def _of_geometries(geometries: Geometries, keys: Sequence[Any] = ()) -> Batch:
    return Batch(
        (geometries.points, None),
        keys,
        geometries.offsets.astype(np.intp, copy=False),
        geometries.missing,
        geometries.srid,
    )


def _of_columns(x: Column, y: Column, keys: Sequence[Any]) -> Batch:
    nulls = [column.nulls for column in (x, y) if column.nulls is not None]
    return Batch(
        points_of(x.values, y.values), keys, None, np.logical_or.reduce(nulls) if nulls else None
    )


def _are_degrees(names: Sequence[Any]) -> bool:
    return len(names) == 2 and _core.names_longitude(str(names[0]))


def _visible(names: list[Any], wanted: Wanted) -> int | None:
    """The position of Movebank's column of that name."""
    such = (at for at, name in enumerate(names) if str(name).lower() == "visible")
    return next((at for at in such if names[at] not in wanted.by), None)


def _frame(frame: Any, names: list[Any], wanted: Wanted) -> Source:
    keys = [series_of(frame[names[position_of(names, name)]], str(name)) for name in wanted.by]
    chosen = point_columns_of(frame, names, wanted)
    columns = [frame[name] for name in chosen]
    if (visible := _visible(names, wanted)) is not None:
        check_visible(frame[names[visible]])
    if len(columns) == 2:
        batch = _of_columns(_numbers(columns[0]), _numbers(columns[1]), keys)
        return Source([batch], in_degrees=_are_degrees(chosen))
    source = open_source(columns[0], None, Wanted(geometry=True))
    whole = replace(joined(list(source.batches)), keys=keys)
    return Source([whole], source.crs, source.index)


def all_points(data: Any, y: Any, *, one_a_row: bool = False) -> Points:
    """The points of whatever `convex_hull` takes, at once."""
    if y is not None or (type(data) is np.ndarray and data.ndim > 1):
        return points_of(data, y)
    with open_source(data, None, Wanted()) as source:
        batches = list(source.batches)
    for batch in batches:
        if batch.missing is not None and batch.missing.any():
            raise ValueError("a row has a null for its coordinates or its geometry")
        if one_a_row and batch.offsets is not None and (np.diff(batch.offsets) != 1).any():
            raise ValueError("each geometry must be one point")
    if len(batches) == 1:
        return batches[0].points
    return np.concatenate([pairs(batch.points) for batch in batches]), None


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

    names, arrays = [name for name, _ in fields], _arrays(reader)
    by = [position_of(names, name) for name in wanted.by]
    declared, crs = _declared_geometry(metadata, fields)
    first, visible = next(arrays), _visible(names, wanted)
    positions = point_columns(names, wanted, declared, lambda at: arrow_content(first[1].field(at)))

    def coordinates(table: _core.ArrowColumn, position: int) -> Column:
        try:
            return arrow_values(table.field(position))
        except TypeError as error:
            raise TypeError(f"in the column {names[position]!r}: {error}") from None

    def batch(before: int, table: _core.ArrowColumn) -> Batch:
        nonlocal visible
        if visible is not None and table.field(visible).type_name() == "Boolean":
            flags = arrow_values(table.field(visible))
            if check_visible(flags.values if flags.nulls is None else flags.values | flags.nulls):
                visible = None
        keys = [table.field(position) for position in by]
        if len(positions) == 1:
            return _of_geometries(Geometries(*table.field(positions[0]).geometries(before)), keys)
        return _of_columns(coordinates(table, positions[0]), coordinates(table, positions[1]), keys)

    batches = (batch(*entry) for entry in chain([first], arrays))
    if len(positions) == 1:
        return Source(batches, crs)
    return Source(batches, in_degrees=_are_degrees([names[at] for at in positions]))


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
