"""Groups two Arrow streams, in a process of its own so that the peak memory is theirs."""

import json
import resource
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

import hullkit

BATCH = 100_000


def seconds(count: int, groups: int, seed: int) -> float:
    """The time for so many fresh rows, less the time of making them."""
    rng, making = np.random.default_rng(seed), 0.0
    centres = rng.random((2, groups)) * 1000

    def batches() -> Iterator[pa.RecordBatch]:
        nonlocal making
        for _ in range(count // BATCH):
            start = time.perf_counter()
            keys = rng.integers(groups, size=BATCH)
            x, y = centres[:, keys] + rng.normal(size=(2, BATCH))
            batch = pa.record_batch({"k": keys, "x": x, "y": y})
            making += time.perf_counter() - start
            yield batch

    schema = pa.schema({"k": pa.int64(), "x": pa.float64(), "y": pa.float64()})
    start = time.perf_counter()
    stream = pa.RecordBatchReader.from_batches(schema, batches())
    assert len(hullkit.grouped_hulls(stream, by="k").area) == groups
    return time.perf_counter() - start - making


def peak_bytes() -> int:
    """This process's own peak memory. On Linux, that of `getrusage` starts at the parent's."""
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main() -> None:
    seed, count = int(sys.argv[1]), 10**5 if sys.argv[2] == "quick" else 10**7
    short = float(np.median([seconds(count, count // 100, seed) for _ in range(3)]))
    long = seconds(10 * count, count // 100, seed)
    print(json.dumps({"rows": 10 * count, "short": short, "long": long, "peak": peak_bytes()}))


if __name__ == "__main__":
    main()
