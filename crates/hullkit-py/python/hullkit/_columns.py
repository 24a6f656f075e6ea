"""Which columns of a table hold its points. The rule itself is in Rust, shared with the command."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullkit import _core
from hullkit._cautions import warn
from hullkit._geometries import is_null, is_shapely
from hullkit._inputs import listing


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


def position_of(names: list[Any], name: Hashable) -> int:
    """The one column with this name."""
    if names.count(name) == 1:
        return names.index(name)
    problem = "names several" if name in names else "is not among the"
    raise ValueError(f"{name!r} {problem} columns {listing(names)}")


def point_columns(
    names: list[Any], wanted: Wanted, declared: int | None, content: Callable[[int], str]
) -> list[int]:
    """The positions of x and y, or that of a geometry column. `declared` is the table's own."""
    if wanted.xy:
        return [position_of(names, name) for name in wanted.xy]
    if declared is not None:
        return [declared]
    try:
        positions, is_guess = _core.point_columns(
            [str(name) for name in names],
            lambda at: "other" if names[at] in wanted.by else content(at),
            wanted.geometry,
        )
    except ValueError as error:
        has_several = "geometries" in str(error)
        way = (
            "leave only one in the table"
            if has_several
            else "give x and y, as the first two arguments or by name where the call has x="
        )
        raise ValueError(
            f"cannot tell the coordinates: {error}; {way}. The columns are {listing(names)}"
        ) from None
    if not positions:
        raise ValueError(f"there is no geometry among the columns {listing(names)}")
    if is_guess:
        x, y = (names[at] for at in positions)
        warn(f"took the column {x!r} as x and {y!r} as y; x= and y= choose")
    return positions


def point_columns_of(frame: Any, names: list[Any], wanted: Wanted) -> list[Any]:
    """The names of a frame's x and y, or that of its geometry."""
    active = getattr(frame, "_geometry_column_name", None)
    declared = names.index(active) if active is not None and active in names else None
    if declared is None:
        # A plain pandas or Polars frame can still have a column whose type is a geometry.
        kinds = [str(dtype) for dtype in getattr(frame, "dtypes", ())]
        typed = [at for at, kind in enumerate(kinds) if kind == "geometry" or "geoarrow." in kind]
        declared = typed[0] if len(typed) == 1 and len(kinds) == len(names) else None
    positions = point_columns(names, wanted, declared, lambda at: _content(frame[names[at]]))
    return [names[position_of(names, names[at])] for at in positions]


def _of_first(value: object) -> str:
    """What a column holds, given its first value that is not null or empty."""
    if value is None:
        return "unknown"
    if isinstance(value, str):
        value = value[:256].encode(errors="replace")
    if isinstance(value, (bytes, bytearray, memoryview)):
        return "geometries" if _core.starts_as_geometry(bytes(value)) else "other"
    return "geometries" if is_shapely(value) else "other"


def _content(column: Any) -> str:
    column = column if hasattr(column, "dtype") else np.asarray(column)
    if getattr(column, "ndim", 1) != 1:
        return "other"
    dtype = column.dtype
    if hasattr(dtype, "is_nested") and dtype.is_nested():
        return "unknown"
    kind = getattr(dtype, "kind", "O")
    if kind in "fiu" or (hasattr(dtype, "is_numeric") and dtype.is_numeric()):
        return "numbers"
    if getattr(dtype, "name", None) == "geometry":
        return "geometries"
    known = (v for v in column if not is_null(v) and not (isinstance(v, (str, bytes)) and not v))
    return _of_first(next(known, None))


def arrow_content(column: _core.ArrowColumn) -> str:
    """What an Arrow array holds."""
    if column.text_kind():
        return _of_first(column.first_text())
    name = (column.dictionary() or [column])[-1].type_name()
    if name.startswith(("Float", "Int8", "Int16", "Int32", "Int64", "UInt")):
        return "numbers"
    return "unknown" if "List" in name or name.startswith(("Struct", "Union")) else "other"
