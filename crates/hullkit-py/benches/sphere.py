"""Times hulls on the globe, and prints JSON for `cargo xtask bench sphere`."""

import json
import sys
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np
import spherely
from timing import race

import hullkit


def regions(count: int, rng: Any) -> dict[str, Any]:
    """Clouds some 2,000 km wide."""
    square, normal = rng.uniform(-1, 1, (count, 2)), rng.normal(size=(count, 2)) / 4.5
    pacific = square * 9 + (180, -17)
    pacific[:, 0] = (pacific[:, 0] + 180) % 360 - 180
    cap = np.column_stack([180 * square[:, 0], 90 - 9 * np.sqrt(abs(square[:, 1]))])
    return {
        "a box in Europe": square * (14, 9) + (10, 50),
        "a normal cloud there": normal * (14, 9) + (10, 50),
        "a box across 180°": pacific,
        "a cap around the pole": cap,
    }


def one_hull(name: str, points: Any) -> dict[str, Any]:
    ours = partial(hullkit.convex_hull, points, geographic=True)
    theirs = partial(spherely.convex_hull, spherely.create_multipoint(points))
    agrees = spherely.to_wkt(theirs()).count(",") == len(ours())
    return {"name": name, "agrees": agrees, "seconds": race(ours, theirs)}


def main() -> None:
    rng, count = np.random.default_rng(int(sys.argv[1])), 10**4 if sys.argv[2] == "quick" else 10**6
    ones, repeated, groups = [], [], []
    for name, points in regions(count, rng).items():
        ones.append(one_hull(name, points))
    for places in (7, 100):
        stations = regions(places, rng)["a box in Europe"]
        repeated.append(one_hull(f"{places} stations", stations[rng.integers(places, size=count)]))
    cloud = regions(count, rng)["a box in Europe"]
    for size in (10_000, 100, 10):
        keys = rng.integers(count // size, size=count)
        local = cloud[keys] + rng.normal(size=(count, 2)) / 50
        for name, points in {"some 10 km": local, "the whole region": cloud}.items():
            call = partial(hullkit.grouped_hulls, points, labels=keys)
            on_globe = partial(call, geographic=True)
            seconds = race(on_globe, call, lambda on_globe=on_globe: on_globe().area)
            agrees = len(on_globe()) == len(call())
            name = f"{count // size} groups, each over {name}"
            groups.append({"name": name, "agrees": agrees, "seconds": seconds})
    races = {"ones": ones, "repeated": repeated, "groups": groups}
    print(json.dumps({"points": count, "version": version("spherely"), **races}))


if __name__ == "__main__":
    main()
