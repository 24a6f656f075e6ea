"""Times the command on Parquet files, and prints JSON for `cargo xtask bench parquet`."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

import hullkit

ROUNDS = 9

#: Runs a command from a small process, since a child's peak memory starts at its parent's.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def main() -> None:
    rng, count = np.random.default_rng(int(sys.argv[1])), 10**5 if sys.argv[2] == "quick" else 10**7
    pa.set_cpu_count(1)
    pa.set_io_thread_count(1)
    x, y = rng.normal(size=(2, count))
    floats = pa.table({"id": np.arange(count), "x": x, "y": y})
    whole = pa.table({"x": (500 * x).astype(np.int64), "y": (500 * y).astype(np.int64)})
    gaps = pa.table({"x": pa.array(x, mask=rng.random(count) < 0.01), "y": y})
    files = {
        "floats, by pyarrow": (floats, pq.write_table),
        "floats, by Polars": (floats, lambda table, path: pl.from_arrow(table).write_parquet(path)),
        "integers in a dictionary": (whole, pq.write_table),
        "floats with 1 % of nulls": (gaps, pq.write_table),
    }
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "points.parquet")
        command = [sys.argv[3], path, "--threads", "1", "--format", "indices"]
        for name, (table, write) in files.items():
            write(table, path)
            seconds = [[], []]
            for _ in range(ROUNDS):
                start = time.perf_counter()
                printed = subprocess.run(command, capture_output=True, check=True).stdout
                middle = time.perf_counter()
                read = pq.read_table(path, columns=["x", "y"], use_threads=False)
                seconds[1].append(time.perf_counter() - middle)
                seconds[0].append(middle - start)
            expected = hullkit.convex_hull(read, missing="skip").indices.tolist()
            peak = int(subprocess.check_output([sys.executable, "-c", PEAK, *command]))
            peak *= 1 if sys.platform == "darwin" else 1024
            agrees = [*map(int, printed.split())] == expected
            results.append({"name": name, "agrees": agrees, "seconds": seconds, "peak": peak})
    print(json.dumps({"rows": count, "version": pa.__version__, "files": results}))


if __name__ == "__main__":
    main()
