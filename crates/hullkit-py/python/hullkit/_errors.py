"""The package's own exception. The native module imports it from here."""

from __future__ import annotations

from typing import Any


class HemisphereError(ValueError):
    """Some points fit in no open hemisphere, so no polygon on the globe is their hull.

    From a call for many hulls, `labels` lists the groups at fault, and `hulls` is the whole
    result, in which those are empty and have NaN for their measures.
    """

    def __init__(self, message: str, labels: list[Any] | None = None, hulls: Any = None) -> None:
        super().__init__(message)
        self.labels, self.hulls = labels or [], hulls
