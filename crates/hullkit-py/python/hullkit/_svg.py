"""A hull's picture in a notebook."""

import numpy as np

from hullkit._inputs import Array

_SIDE = 200
_MARGIN = 6
_MAX_DOTS = 100


def picture(vertices: Array) -> str:
    """A small SVG, with y up and one scale for both axes."""
    # Halves, because an extent can pass the largest float.
    halves = vertices.astype(np.float64) / 2
    pixels = halves - halves.min(axis=0, initial=np.inf)
    pixels = pixels / (pixels.max(initial=0) or 1) * _SIDE
    width, height = pixels.max(axis=0, initial=0) + 2 * _MARGIN
    pixels = np.column_stack([pixels[:, 0] + _MARGIN, height - _MARGIN - pixels[:, 1]]).round(1)
    moved = np.diff(pixels.round(), axis=0, prepend=np.nan).any(axis=1)

    outline = " ".join(f"{x},{y}" for x, y in pixels[moved].tolist())
    dotted = pixels.tolist() if len(pixels) <= _MAX_DOTS else []
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="2.5"/>' for x, y in dotted)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}">'
        f'<g fill="#0072b2"><polygon points="{outline}" fill-opacity="0.15" stroke="#0072b2"/>'
        f"{dots}</g></svg>"
    )
