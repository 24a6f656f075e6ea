"""Times the Python package and its peers, and prints JSON for `cargo xtask bench python`."""

import json
import resource
import sys
import time
from collections.abc import Callable
from typing import Any

import cv2
import dask.array as da
import numpy as np
import scipy
import shapely
from distributed import Client, LocalCluster
from scipy.spatial import ConvexHull

import hullkit
import hullkit.dask

ROUNDS = 3


def cloud(shape: str, count: int, seed: int) -> Any:
    rng = np.random.default_rng(seed)
    if shape == "square":
        return rng.random((count, 2))
    if shape == "normal":
        return rng.normal(size=(count, 2))
    radius, angle = np.sqrt(rng.random(count)), 2 * np.pi * rng.random(count)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def contenders(sets: list[Any]) -> dict[str, tuple[Callable[[Any], Any], list[Any], Any]]:
    """Each one's call, its ready inputs, and how to get an area from its result."""
    return {
        "hullkit": (hullkit.convex_hull, sets, lambda hull: hull.area),
        "SciPy": (ConvexHull, sets, lambda hull: hull.volume),
        "Shapely": (shapely.convex_hull, [shapely.linestrings(p) for p in sets], shapely.area),
        "OpenCV": (cv2.convexHull, [p.astype("f4") for p in sets], cv2.contourArea),
    }


def race(sets: list[Any]) -> dict[str, list[float]]:
    """The seconds for a call, in each of several interleaved rounds."""
    entries, area = contenders(sets), hullkit.convex_hull(sets[-1]).area
    times: dict[str, list[float]] = {name: [] for name in entries}
    for _ in range(ROUNDS):
        for name, (call, inputs, area_of) in entries.items():
            start = time.perf_counter()
            for points in inputs:
                result = call(points)
            times[name].append((time.perf_counter() - start) / len(inputs))
            assert abs(area_of(result) / area - 1) < 1e-5, name
    return times


def through_dask(count: int, seed: int) -> dict[str, float]:
    points = da.random.default_rng(seed).random((count, 2), chunks=(4_000_000, 2))
    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        Client(cluster) as client,
    ):
        start = time.perf_counter()
        hull = hullkit.dask.convex_hull(points).compute()
        seconds = time.perf_counter() - start
        peaks = client.run(lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
        start = time.perf_counter()
        points.map_blocks(lambda block: block[:1].copy(), chunks=(1, 2)).compute()
        making = time.perf_counter() - start
    state = hullkit.Accumulator()
    state.extend(hull.vertices)
    assert 0.999 < hull.area < 1
    return {
        "points": count,
        "seconds": seconds,
        "making": making,
        "peak": max(peaks.values()) * (1 if sys.platform == "darwin" else 1024),
        "state": len(state.to_bytes()),
    }


def main() -> None:
    seed, quick = int(sys.argv[1]), sys.argv[2] == "quick"
    cv2.setNumThreads(1)
    # First, so that the workers do not start from this process at its largest.
    cluster = through_dask(10**7 if quick else 10**9, seed)
    sizes = [10**5] if quick else [10**6, 10**7]
    races = [
        {"shape": shape, "points": count, "seconds": race([cloud(shape, count, seed)])}
        for count in sizes
        for shape in ("square", "normal", "disk")
    ]
    small = race([cloud("disk", 16, seed + i) for i in range(2000)])
    races.append({"shape": "disk", "points": 16, "seconds": small})
    versions = (
        f"Python {sys.version.split()[0]}, SciPy {scipy.__version__}, "
        f"Shapely {shapely.__version__}, OpenCV {cv2.__version__}"
    )
    print(json.dumps({"versions": versions, "races": races, "dask": cluster}))


if __name__ == "__main__":
    main()
