"""What goes in: layouts, dtypes, and what is refused."""

import sys
import threading
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import scipy.spatial

import hullkit

DTYPES = ["f8", "f4", "i8", "i4", "i2", "u4", "u2"]


def in_place_layouts(points):
    wide = np.zeros((len(points), 3), points.dtype)
    wide[:, 1:] = points
    return [
        (points,),
        (np.asfortranarray(points),),
        (points[:, 0].copy(), points[:, 1].copy()),
        (points[:, 0], points[:, 1]),
        (wide[:, 1:],),
        (points[::-1].copy()[::-1],),
        (points[:, np.newaxis],),
    ]


@pytest.mark.parametrize("dtype", DTYPES)
def test_every_layout_is_read_in_place(rng, dtype):
    points = (rng.normal(size=(200_000, 2)) * 2000 + 15_000).astype(dtype)
    expected = hullkit.convex_hull(points, algorithm="monotone-chain")
    assert expected.vertices.dtype == dtype
    for arguments in in_place_layouts(points):
        tracemalloc.start()
        hulls = [hullkit.convex_hull(*arguments, threads=threads) for threads in (1, 2, None)]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert hulls == [expected] * 3
        assert peak < points.nbytes / 20


def test_other_inputs_are_converted(rng):
    points = rng.integers(0, 100, (500, 2))
    expected = hullkit.convex_hull(points)
    unaligned = np.frombuffer(b"\0" + points.tobytes(), points.dtype, offset=1).reshape(-1, 2)
    packed = np.zeros(500, "i1,i8,i8")
    packed["f1"], packed["f2"] = points.T
    for arguments in [
        (points.tolist(),),
        (unaligned,),
        (packed["f1"], packed["f2"]),
        (np.ma.masked_array(points),),
        (points[:, 0].astype("f4"), points[:, 1].tolist()),
        (pd.DataFrame(points),),
        (pd.DataFrame(points[:, ::-1], columns=["Lat", "Lon"]),),
        (pd.DataFrame({"id": "a", "y": points[:, 1], "x": pd.array(points[:, 0], "Int64")}),),
        *[(points.astype(dtype),) for dtype in ("u1", "i1", "u8", "f2", ">f8")],
    ]:
        assert hullkit.convex_hull(*arguments) == expected


@pytest.mark.parametrize(
    ("arguments", "keywords", "error", "cause"),
    [
        ([np.zeros((4, 3))], {}, ValueError, r"shape \(n, 2\).*\(4, 3\)"),
        ([np.zeros(4)], {}, ValueError, "shape"),
        ([[1, 2], [1]], {}, ValueError, "one length"),
        ([[["a", "b"]]], {}, TypeError, "integers or floats"),
        ([np.zeros((1, 2), complex)], {}, TypeError, "complex"),
        ([[[2**70, 0]]], {}, TypeError, "64 bits"),
        ([np.array([[2**63, 0]], "u8")], {}, ValueError, "do not fit int64"),
        ([[2**53 + 1], [0.5]], {}, ValueError, "do not fit float64"),
        ([[[0, 0], [1, np.inf], [np.nan, 0]]], {}, ValueError, "index 1"),
        ([np.ma.masked_equal([[0, 0], [9, 1]], 9)], {}, ValueError, "masked"),
        ([list(np.ma.masked_equal([[0, 0], [9, 1]], 9))], {}, ValueError, "masked"),
        ([[1, 2], np.ma.masked_equal([0, 9], 9)], {}, ValueError, "y has masked"),
        ([pd.DataFrame(np.zeros((1, 3)), columns=[*"abc"])], {}, ValueError, "cannot tell"),
        ([pd.DataFrame({"id": [1], "x": [2]})], {}, ValueError, "cannot tell"),
        ([[(2**53 + 1, 0), (0.5, 1)]], {}, ValueError, "do not fit float64"),
        ([object()], {}, TypeError, "not object"),
        ([[[0.5, 0]]], {"algorithm": "rank"}, TypeError, "integer"),
        ([[[0, 0]]], {"algorithm": "best"}, ValueError, "one of: auto"),
        ([[[0, 0]]], {"collinear": True}, ValueError, "'drop' or 'keep'"),
        ([[[0, 0]]], {"threads": 0}, ValueError, "threads"),
        ([[[0, 0]]], {"percent": 0}, ValueError, "percent"),
    ],
)
def test_bad_input_names_its_cause(arguments, keywords, error, cause):
    with pytest.raises(error, match=cause):
        hullkit.convex_hull(*arguments, **keywords)


def test_the_gil_is_released(rng):
    """With forced switches off, another thread can run only if the call lets go."""
    points, log, go = rng.normal(size=(2_000_000, 2)), [], threading.Event()
    thread = threading.Thread(target=lambda: (go.wait(), log.append("other")))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        for _ in range(200):
            if not log:
                hullkit.convex_hull(points)
        log.append("main")
    finally:
        sys.setswitchinterval(interval)
    thread.join()
    assert log == ["other", "main"]


@pytest.mark.parametrize("count", [3, 16, 1000, 100_000])
def test_scipy_agrees_on_ordinary_input(rng, count):
    points = rng.normal(size=(count, 2))
    hull, theirs = hullkit.convex_hull(points), scipy.spatial.ConvexHull(points)
    start = theirs.vertices.tolist().index(hull.indices[0])
    assert hull.indices.tolist() == np.roll(theirs.vertices, -start).tolist()
    assert (hull.area, hull.perimeter) == pytest.approx((theirs.volume, theirs.area), rel=1e-12)


def test_the_corpus_of_hard_cases(corpus):
    table = pd.read_csv(corpus / "cases" / "INDEX.tsv", sep="\t")
    cases = [
        (corpus / "cases" / name, kind) for name, kind in zip(table.name, table.type, strict=True)
    ]
    cases += [(path.with_suffix(""), "f64") for path in (corpus / "public/kettner").glob("*.txt")]
    assert len(cases) == 23
    for stem, kind in cases:
        points = np.loadtxt(f"{stem}.txt", dtype=f"{kind[0]}{int(kind[1:]) // 8}")
        expected = np.loadtxt(f"{stem}.idx", dtype=int).tolist()
        assert hullkit.convex_hull(points).indices.tolist() == expected, stem


def test_the_boars_published_ranges(corpus):
    fixes = pd.read_csv(corpus / "real/telemetry/puechabon-boar.csv")
    published = pd.read_csv(corpus / "real/telemetry/puechabon-published-mcp-ha.csv", index_col=0)
    assert published.size == 44
    for (percent, name), hectares in published.stack().items():
        hull = hullkit.convex_hull(fixes[fixes.name == name], percent=percent)
        assert hull.area / 1e4 == pytest.approx(hectares, abs=1e-9)
