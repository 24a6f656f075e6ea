"""Interleaved timing, for the scripts beside it."""

import time
from collections.abc import Callable
from typing import Any


def race(*calls: Callable[[], Any], rounds: int = 5) -> list[list[float]]:
    """The seconds of each run of each call."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for call, times in zip(calls, seconds, strict=True):
            start = time.perf_counter()
            call()
            times.append(time.perf_counter() - start)
    return seconds
