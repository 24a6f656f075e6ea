"""Operations on hulls, against Shapely and SciPy, and on the globe against S2."""

import pickle

import numpy as np
import pytest
import shapely
import spherely
from scipy.spatial import ConvexHull

import hullkit

SQUARE = hullkit.convex_hull([(0, 0), (4, 0), (4, 4), (0, 4)])
EMPTY = hullkit.convex_hull(np.empty((0, 2)))


def on_grids(rng, count, dtype=np.int64):
    """Hulls that often touch, nest or are equal, and are often a point or a segment."""
    sizes = rng.integers(1, 8, count)
    sets = [rng.integers(0, rng.integers(2, 7), (size, 2)).astype(dtype) for size in sizes]
    return hullkit.convex_hulls(sets)


@pytest.mark.parametrize("dtype", [np.int64, np.float32, np.uint16])
def test_pairs_agree_with_shapely(rng, dtype):
    a, b = on_grids(rng, 3000), on_grids(rng, 3000, dtype)
    p, q = a.to_shapely(), b.to_shapely()
    both, expected = a.intersection(b).to_shapely(), shapely.intersection(p, q)
    meet = shapely.intersects(p, q)
    assert np.array_equal(a.intersects(b), meet) and np.array_equal(shapely.is_empty(both), ~meet)
    assert np.array_equal(*(shapely.get_dimensions(g[meet]) for g in (both, expected)))
    assert shapely.hausdorff_distance(both[meet], expected[meet]).max() < 1e-13

    np.testing.assert_allclose(a.distance(b), shapely.distance(p, q), rtol=1e-13)
    ends = shapely.points(a.nearest_points(b))
    np.testing.assert_allclose(shapely.distance(*ends.T), a.distance(b), rtol=1e-13)
    assert shapely.distance(ends, np.column_stack([p, q])).max() < 1e-13

    sums, clipped = a.minkowski_sum(b), a.intersection(SQUARE)
    for row in range(200):
        every = (a[row].vertices[:, None] + b[row].vertices).reshape(-1, 2)
        assert sums[row].vertices.tolist() == hullkit.convex_hull(every).vertices.tolist()
        assert a[row].minkowski_sum(b[row]) == sums[row]
        assert a[row].intersection(SQUARE) == clipped[row]
        assert a[row].distance(b[row]) == pytest.approx(p[row].distance(q[row]), rel=1e-13)


def test_points_one_or_many(rng):
    points = rng.normal(size=(500, 2)) * 5
    expected = shapely.distance(shapely.geometry.shape(SQUARE), shapely.points(points))
    np.testing.assert_allclose(SQUARE.distance(points), expected, rtol=1e-13)
    assert SQUARE.distance((7, 8)) == SQUARE.distance(shapely.Point(7, 8)) == 5.0
    assert SQUARE.nearest_points((1.5, 9)).tolist() == [[1.5, 4], [1.5, 9]]
    assert SQUARE.nearest_points(points).shape == (500, 2, 2)
    assert SQUARE.tangents((2.5, -1)) == (0, 1) and SQUARE.tangents((4, 2)) is None
    hulls = hullkit.convex_hulls([[(0, 0)], [(3, 4)]])
    assert hulls.distance((0, 0)).tolist() == [0, 5] == hulls.distance([(0, 0), (6, 8)]).tolist()
    assert hulls.intersects((3, 4)).tolist() == [False, True]


def test_ends_and_the_narrowest_rectangle(rng):
    hulls = hullkit.convex_hulls([*rng.normal(size=(300, 9, 2)), np.empty((0, 2))])
    for ends, length in ((hulls.diameter_ends, hulls.diameter), (hulls.width_ends, hulls.width)):
        np.testing.assert_allclose(np.hypot(*(ends[:, 0] - ends[:, 1]).T)[:-1], length[:-1])
        assert shapely.distance(shapely.points(ends[:-1]).T, hulls.to_shapely()[:-1]).max() < 1e-14
        assert np.isnan(ends[-1]).all()
    rectangles = hulls.min_width_rectangle()
    np.testing.assert_allclose(rectangles.size.min(axis=1)[:-1], hulls.width[:-1])
    assert np.array_equal(hulls[0].width_ends, hulls.width_ends[0])
    assert np.array_equal(hulls[0].diameter_ends, hulls.diameter_ends[0])
    shape = shapely.geometry.shape(hulls[0].min_width_rectangle())
    assert shape.area == pytest.approx(rectangles.area[0]) and shape.exterior.is_ccw
    for points, wkt in (([(1, 2)], "POINT (1 2)"), ([(1, 2), (1, 5)], "LINESTRING (1 2, 1 5)")):
        rectangle = hullkit.convex_hull(points).min_area_rectangle()
        assert shapely.geometry.shape(rectangle).equals(shapely.from_wkt(wkt))


def test_equations_and_simplices_are_scipys(rng):
    points = rng.normal(size=(300, 2)) + 9
    ours, theirs = hullkit.convex_hull(points), ConvexHull(points)
    rows = {frozenset(edge): row for row, edge in enumerate(theirs.simplices.tolist())}
    order = [rows.pop(frozenset(edge)) for edge in ours.simplices.tolist()]
    assert not rows and np.array_equal(ours.edges, points[ours.simplices])
    np.testing.assert_allclose(ours.equations, theirs.equations[order], atol=1e-13)
    assert SQUARE.lower_chain.tolist() == [[0, 0], [4, 0], [4, 4]]
    assert SQUARE.upper_chain.tolist() == [[0, 0], [0, 4], [4, 4]]
    assert hullkit.convex_hull([(1, 1)]).edges.shape == (0, 2, 2)


def test_enclosing_polygons_keep_labels_and_missing_rows(rng):
    clouds = shapely.multipoints(rng.normal(size=(40, 500, 2)))
    hulls = hullkit.convex_hulls([*clouds, None])
    shapes = hulls.enclosing_polygon(5)
    assert np.isnan(shapes.area[-1]) and shapes.to_shapely()[-1] is None
    assert np.diff(shapes.offsets).max() == 5 and shapes[3] == hulls[3].enclosing_polygon(5)
    assert shapely.covers(shapes.to_shapely()[:-1], clouds).all()
    assert (shapes.area[:-1] < hulls.min_area_rectangle().area[:-1]).all()
    assert pickle.loads(pickle.dumps(shapes))[3] == shapes[3]
    assert SQUARE.enclosing_polygon(3).area == 32 and SQUARE.enclosing_polygon(10**30).area == 16


def test_layers_and_iterators(rng):
    points = rng.normal(size=(2000, 2)).astype(np.float32)
    left = np.arange(len(points))
    for layer in hullkit.convex_layers(points).values():
        assert np.array_equal(layer.indices, left[hullkit.convex_hull(points[left]).indices])
        left = np.setdiff1d(left, layer.indices)
    assert not len(left)
    x, y = points.T.tolist()
    assert hullkit.convex_hull(zip(x, y, strict=True)) == hullkit.convex_hull(points)
    assert hullkit.convex_hull({(0, 0), (2, 0), (0, 2)}).area == 2


def test_overlap_on_the_globe_is_that_of_s2(rng):
    overlaps = 0
    for centre in [(10, 50), (180, -17), (0, 84), (-70, 0)] * 25:
        sets = [centre + rng.uniform(-3, 3, 2) + rng.uniform(-3, 3, (7, 2)) for _ in range(2)]
        a, b = (hullkit.convex_hull(points, geographic=True) for points in sets)
        both = a.intersection(b)
        theirs = spherely.intersection(*(spherely.create_polygon(h.vertices) for h in (a, b)))
        assert both == b.intersection(a) and a.intersects(b) == bool(len(both))
        ours = spherely.area(spherely.create_polygon(both.vertices)) if len(both) else 0
        assert both.geographic and ours == pytest.approx(spherely.area(theirs), rel=1e-7)
        assert a.intersection(a).vertices.tolist() == a.vertices.tolist()
        overlaps += bool(len(both))
    assert 20 < overlaps < 90
    arcs = hullkit.convex_hulls([[(0, -9), (0, 9)], [(180, -9), (180, 9)]], geographic=True)
    crossed = arcs.intersection(hullkit.convex_hull([(-5, 0), (7, 0)], geographic=True))
    np.testing.assert_allclose(crossed.vertices, [[0, 0]], atol=1e-12)


def test_empty_hulls():
    assert not len(SQUARE.intersection(EMPTY)) and not len(EMPTY.minkowski_sum(SQUARE))
    assert np.isnan(SQUARE.distance(EMPTY)) and np.isnan(EMPTY.nearest_points((0, 0))).all()
    assert EMPTY.tangents((0, 0)) is EMPTY.width_ends is EMPTY.min_width_rectangle() is None
    assert not len(EMPTY.enclosing_polygon(3)) and not len(hullkit.convex_layers([]))


HUGE = hullkit.convex_hull([(1e308, 0)])
WIDE = hullkit.convex_hull([(2**63 - 1, 0)])
GLOBE = hullkit.convex_hull([(0, 0), (4, 0), (0, 4)], geographic=True)
TWO = hullkit.grouped_hulls([(0, 0), (1e308, 0)], labels=["a", "b"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: HUGE.minkowski_sum(HUGE), "overflows"),
        (lambda: WIDE.minkowski_sum(SQUARE), "overflows"),
        (lambda: TWO.minkowski_sum(HUGE), "row 1: .*overflows"),
        (lambda: WIDE.distance((0.5, 0)), "beyond 2"),
        (lambda: SQUARE.enclosing_polygon(2), "at least 3"),
        (lambda: SQUARE.distance([(0, 0), (np.nan, 1)]), "index 1 has a NaN"),
        (lambda: SQUARE.tangents([(0, 0), (1, 1)]), "one .x, y. pair"),
        (lambda: SQUARE.intersection(TWO), "must be a Hull"),
        (lambda: SQUARE.intersection(GLOBE), "on the globe"),
        (lambda: GLOBE.distance(GLOBE), "on the globe has no distance"),
        (lambda: GLOBE.enclosing_polygon(3), "on the globe"),
        (lambda: HUGE.equations, "without area"),
        (lambda: TWO.intersection(hullkit.convex_hulls([[(0, 0)]] * 2)), "same labels"),
        (lambda: TWO.distance(np.zeros((3, 2))), "one point, or 2"),
    ],
)
def test_refusals(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
