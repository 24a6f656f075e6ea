"""Times label images and contours, and prints JSON for `cargo xtask bench images`."""

import json
import sys
from functools import partial
from typing import Any

import cv2
import numpy as np
import skimage
from scipy import ndimage
from timing import race

import hullkit

COLUMNS = ("label", "area", "area_convex", "solidity", "feret_diameter_max")


def blobs(side: int, rng: Any) -> Any:
    """Smoothed noise above a level: some 5,000 blobs at a side of 2,048."""
    field = ndimage.gaussian_filter(rng.normal(size=(side, side)), 4)
    return ndimage.label(field > 0.85 * field.std(), np.ones((3, 3)))[0]


def contour_race(name: str, contours: Any) -> dict[str, Any]:
    calls = (
        lambda: hullkit.convex_hulls(contours).vertices,
        lambda: [hullkit.convex_hull(contour).vertices for contour in contours],
        lambda: [cv2.convexHull(contour) for contour in contours],
    )
    flat, ours, theirs = (call() for call in calls)
    pairs = zip(ours, theirs, strict=True)
    agrees = np.array_equal(flat, np.concatenate(ours)) and all(
        sorted(a.tolist()) == sorted(b[:, 0].tolist()) for a, b in pairs
    )
    name = f"{name}, {np.mean([len(contour) for contour in contours]):.0f} points each"
    return {"name": name, "agrees": agrees, "seconds": race(*calls, rounds=31)}


def main() -> None:
    cv2.setNumThreads(1)
    side = 256 if sys.argv[2] == "quick" else 2048
    labels = blobs(side, np.random.default_rng(int(sys.argv[1])))
    ours = partial(hullkit.region_properties, labels)
    theirs = partial(skimage.measure.regionprops_table, labels, properties=COLUMNS)
    found, expected = ours(), theirs()
    regions = {
        "name": f"{labels.max()} blobs in {side} by {side} pixels",
        "agrees": all(np.array_equal(found[name], expected[name]) for name in COLUMNS),
        "seconds": race(ours, theirs),
    }
    mask = (labels > 0).astype(np.uint8)
    methods = {"simplified": cv2.CHAIN_APPROX_SIMPLE, "every pixel": cv2.CHAIN_APPROX_NONE}
    contours = [
        contour_race(name, cv2.findContours(mask, cv2.RETR_EXTERNAL, method)[0])
        for name, method in methods.items()
    ]
    versions = f"scikit-image {skimage.__version__} and OpenCV {cv2.__version__}"
    print(json.dumps({"versions": versions, "regions": regions, "contours": contours}))


if __name__ == "__main__":
    main()
