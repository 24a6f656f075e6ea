"""The Dask aggregate, on threads and on a real cluster."""

import os
import pickle
import signal
from pathlib import Path

import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import hullkit
import hullkit.dask


@pytest.fixture
def client():
    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **settings) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def frame(rng):
    x, y = rng.integers(0, 40, (2, 20_000))
    return pd.DataFrame({"who": rng.choice(["a", "b", "c"], 20_000), "y": y, "x": x})


def test_a_cluster_gives_the_one_shot_result(client, rng, frame):
    points = rng.normal(size=(40_000, 2))
    chunks = ((0, 1, *[1000] * 39, 0, 999, 0), (1, 1))
    lazy = hullkit.dask.convex_hull(da.from_array(points, chunks=chunks))
    assert lazy.compute() == hullkit.convex_hull(points)

    # The filter empties some partitions, and leaves the others' lengths unknown.
    frame["wanted"] = (frame.index // 3000 != 2) & (frame.x != 7)
    table, kept = dd.from_pandas(frame, npartitions=20), frame[frame.wanted]
    table = table[table.wanted]
    whole, groups = dask.compute(
        hullkit.dask.convex_hull(table, collinear="keep"),
        hullkit.dask.convex_hull(table, x="x", y="y", by="who"),
    )
    assert whole == hullkit.convex_hull(kept, collinear="keep")
    assert groups == dict(hullkit.grouped_hulls(kept, labels=kept.who))


def test_a_killed_worker_changes_nothing(client, rng, tmp_path):
    points, log = rng.normal(size=(60_000, 2)), tmp_path / "log"
    log.mkdir()

    def read(block, block_id=None):
        """Kills its own worker, once, when half the blocks have been read."""
        Path(log, f"{block_id[0]}-{os.getpid()}").touch()
        if len(os.listdir(log)) >= 30:
            try:
                Path(tmp_path, "killed").touch(exist_ok=False)
            except FileExistsError:
                return block
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    array = da.from_array(points, chunks=(1000, 2)).map_blocks(read, meta=points[:0])
    assert hullkit.dask.convex_hull(array).compute() == hullkit.convex_hull(points)
    assert (tmp_path / "killed").exists() and len(os.listdir(log)) > 60


def test_it_is_lazy_and_moves_only_hulls(rng):
    sizes = []

    class Watch(dask.callbacks.Callback):
        def _posttask(self, key, result, *_):
            if str(key).startswith(("_reduce", "_merge")):
                sizes.append(sum(a.nbytes for a in result if isinstance(a, np.ndarray)))

    with Watch():
        lazy = hullkit.dask.convex_hull(da.from_array(rng.random((2_000_000, 2)), (100_000, 2)))
        assert not sizes
        lazy.compute(scheduler="sync", optimize_graph=False)
    assert len(sizes) > 20 and max(sizes) < 2000


def test_empty_and_bad_input(frame):
    assert len(hullkit.dask.convex_hull(da.zeros((0, 2))).compute()) == 0
    with pytest.raises(ValueError, match=r"partition 1: .*index 0"):
        hullkit.dask.convex_hull(da.from_array(np.array([[0, 0], [np.nan, 0]]), (1, 2))).compute()
    with pytest.raises(ValueError, match="masked"):
        hullkit.dask.convex_hull(da.ma.masked_equal(da.arange(4).reshape(2, 2), 3)).compute()
    with pytest.raises(ValueError, match="shape"):
        hullkit.dask.convex_hull(da.zeros((4, 3)))
    with pytest.raises(ValueError, match="not among the columns"):
        hullkit.dask.convex_hull(dd.from_pandas(frame, npartitions=2), by="what")
    with pytest.raises(TypeError, match="Dask"):
        hullkit.dask.convex_hull(frame)


def test_several_keys_with_nulls_give_the_one_shot_result(frame, rng):
    frame["day"] = pd.to_datetime("2024-02-27") + pd.to_timedelta(rng.integers(0, 4, 20_000), "D")
    frame.loc[:3000, "who"] = None
    frame.loc[::7, "day"] = pd.NaT
    parts = dd.from_pandas(frame, npartitions=40)
    hulls = hullkit.dask.convex_hull(parts, by=["who", "day"]).compute(scheduler="sync")
    expected = hullkit.grouped_hulls(frame, by=["who", "day"])
    assert len(hulls) == 20 and list(hulls.items()) == list(expected.items())
    assert hulls.area.tolist() == expected.area.tolist()


def misaligned(value):
    """A copy whose arrays start at odd addresses, as those in a worker's message may."""
    buffers = []
    head = pickle.dumps(value, 5, buffer_callback=buffers.append)
    assert buffers
    moved = [memoryview(bytearray(1) + buffer.raw())[1:] for buffer in buffers]
    return pickle.loads(head, buffers=moved)


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("by", [None, ["g"]])
def test_states_and_results_may_arrive_misaligned(monkeypatch, rng, by, geographic):
    table = pd.DataFrame({"x": rng.random(400), "y": rng.random(400), "g": np.arange(400) % 3})

    def compute():
        parts = dd.from_pandas(table, npartitions=4)
        return hullkit.dask.convex_hull(parts, by=by, geographic=geographic).compute(
            scheduler="synchronous"
        )

    expected, state = compute(), hullkit.dask._state
    monkeypatch.setattr(hullkit.dask, "_state", lambda *parts: misaligned(state(*parts)))
    found = misaligned(compute())
    assert np.array_equal(found.indices, expected.indices)
    assert np.array_equal(found.area, expected.area)
