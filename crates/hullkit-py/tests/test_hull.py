"""What comes out: the hull's measures and protocols, and the other entry points."""

import doctest
import pickle
import re
from importlib import resources
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import hullkit


def test_shapely_agrees_on_the_measures(rng):
    points = rng.normal(size=(500, 2)) * [3, 1] @ [[0.8, 0.6], [-0.6, 0.8]]
    hull, theirs = hullkit.convex_hull(points), shapely.multipoints(points).convex_hull
    assert shapely.geometry.shape(hull).equals(theirs)
    assert hull.bounding_box == theirs.bounds
    assert hull.centroid == pytest.approx(theirs.centroid.coords[0])
    rectangle = hull.min_area_rectangle()
    assert rectangle.area == pytest.approx(shapely.oriented_envelope(theirs).area)
    assert shapely.Polygon(rectangle.corners).buffer(1e-9).contains(theirs)
    assert sum(hull.min_perimeter_rectangle().size) <= sum(rectangle.size)
    assert hull.width <= min(rectangle.size)
    assert hull.diameter == pytest.approx(np.linalg.norm(points[:, None] - points, axis=2).max())
    assert hull.min_enclosing_circle().radius == pytest.approx(
        shapely.minimum_bounding_radius(theirs)
    )
    assert hull.indices[hull.extreme((1, 2))] == (points @ [1, 2]).argmax()

    queries = rng.normal(size=(5000, 2)) * 4
    assert (hull.contains(queries) == shapely.intersects_xy(theirs, queries)).all()
    for shift in rng.normal(size=(30, 2)) * 8:
        other = hullkit.convex_hull((points + shift).astype("f4"))
        assert hull.intersects(other) == theirs.intersects(shapely.geometry.shape(other))


def test_queries_are_never_rounded():
    hull = hullkit.convex_hull(np.array([[0, 0], [4, 0], [0, 4]], "u2"))
    queries = [[0.5, 0.5], [2, 2], [-0.1, 1], [65537, 1], [np.nan, 0]]
    assert hull.locate(queries).tolist() == [1, 0, -1, -1, -1]
    assert hull.contains((1, 1)) and not hull.contains([1, 65537]) and hull.contains([1], [2])[0]
    far = hullkit.convex_hull([[0, 0], [2**60 + 1, 0], [0, 1]])
    assert far.locate([[2**60 + 1, 0], [2**60 + 2, 0]]).tolist() == [0, -1]
    with pytest.raises(ValueError, match="exactly"):
        far.contains([[0.5, 0.5]])


@pytest.mark.parametrize(
    ("count", "kind"),
    [(0, "Polygon"), (1, "Point"), (2, "LineString"), (3, "LineString"), (4, "Polygon")],
)
def test_protocols_on_every_size(count, kind):
    hull = hullkit.convex_hull([(0, 0), (1, 1), (2, 2), (2, 0)][:count], collinear="keep")
    shape = shapely.geometry.shape(hull)
    assert (len(hull), shape.geom_type, shape.is_valid, shape.area) == (
        count,
        kind,
        True,
        hull.area,
    )
    assert pickle.loads(pickle.dumps(hull)) == hull
    assert ElementTree.fromstring(hull._repr_svg_()).tag.endswith("svg")
    assert f"{count} " in repr(hull)
    assert (hull.min_enclosing_circle() is None) == (hull.bounding_box is None) == (count == 0)
    assert not hull.vertices.flags.writeable and not hull.indices.flags.writeable


def test_pickles_of_the_first_release_open():
    hull = pickle.loads(b"chullkit._hull\nfrom_arrays\n(((I0\nI0\nl(I3\nI4\nll(I7\nI5\nltR.")
    assert (hull.indices.tolist(), hull.diameter) == ([7, 5], 5)
    with pytest.raises(ValueError, match="not a hull"):
        pickle.loads(b"chullkit._hull\nfrom_arrays\n(((I9\nI0\nl(I3\nI4\nll(I7\nI5\nltR.")


def test_groups(rng):
    points, labels = rng.integers(0, 30, (150_000, 2)), rng.choice(list("cab"), 150_000)
    hulls = hullkit.grouped_hulls(points, labels=labels, collinear="keep", threads=2)
    assert list(hulls) == ["a", "b", "c"]
    for label, hull in hulls.items():
        rows = np.flatnonzero(labels == label)
        expected = hullkit.convex_hull(points[rows], collinear="keep")
        assert hull.indices.tolist() == rows[expected.indices].tolist()

    hulls = hullkit.grouped_hulls(*points.T, offsets=np.array([0, 9, 9, 40], "i4"))
    assert (len(hulls), hulls[0], len(hulls[1])) == (3, hullkit.convex_hull(points[:9]), 0)
    assert hulls[2].indices.tolist() == (hullkit.convex_hull(points[9:40]).indices + 9).tolist()

    bad = [[np.nan, 0], [0, 0], [np.nan, 0]]
    for keywords, cause in [
        ({"labels": [2, 1, 0]}, "index 0"),
        ({"labels": [1, np.nan, 1]}, "missing"),
        ({"labels": ["a", None, "a"]}, "missing"),
        ({"labels": ["a", np.nan, "a"]}, "mixes"),
        ({"labels": [1]}, "shape"),
        ({"offsets": [0, 4]}, "offsets"),
    ]:
        with pytest.raises(ValueError, match=cause):
            hullkit.grouped_hulls(bad, **keywords)


def test_masks(rng):
    mask = rng.random((70, 90)) > 0.99
    expected = hullkit.convex_hull(np.argwhere(mask)[:, ::-1])
    for image in (mask, mask * 256, np.asfortranarray(mask), mask.astype("u1"), mask * 0.5):
        hull = hullkit.mask_hull(image)
        assert hull.vertices.tolist() == expected.vertices.tolist()
        assert mask.ravel()[hull.indices].all()
    assert hullkit.mask_hull(np.ones((3, 5)), pixels="corners").area == 15


def test_approximations(rng):
    points = rng.normal(size=(1000, 2))
    exact = shapely.geometry.shape(hullkit.convex_hull(points))
    for method in ("bch", "ach"):
        found = hullkit.approximate_hull(points, method=method, sectors=12)
        assert exact.hausdorff_distance(shapely.geometry.shape(found.polygon)) <= found.error_bound
    assert found.polygon.contains(points).all()
    assert ((points - found.centre) @ found.normals.T <= found.offsets).all()
    for sectors in (2, -1, 10**30):
        with pytest.raises(ValueError, match="from 3 to 65536"):
            hullkit.approximate_hull(points, sectors=sectors)


def test_accumulators(rng):
    points = rng.integers(0, 50, (3000, 2), dtype="i4")
    first, second = hullkit.Accumulator("i4"), hullkit.Accumulator("i4")
    first.extend(points[:500])
    first.extend(points[500:1000].astype(float))
    second.extend(points[2000:], first_id=np.int64(2000))
    second.extend(*points[1000:2000].T, ids=np.arange(1000, 2000))
    with pytest.raises(ValueError, match="do not fit int32"):
        first.extend([[0.5, 99]])
    second.merge(pickle.loads(pickle.dumps(first)))
    assert (second.count, second.hull()) == (3000, hullkit.convex_hull(points))

    first.extend([[-1, -1]], first_id=2**64 - 1)
    assert first.hull().indices[0] == 2**64 - 1
    with pytest.raises(ValueError, match="truncated"):
        hullkit.Accumulator.from_bytes(first.to_bytes()[:-1])
    with pytest.raises(TypeError, match="cannot merge"):
        first.merge(hullkit.Accumulator())


def test_the_wheel_has_types_and_working_examples():
    assert all((resources.files("hullkit") / name).is_file() for name in ("py.typed", "_core.pyi"))
    for module in (hullkit, hullkit._accumulator, hullkit._groups, hullkit._hulls, hullkit._images):
        results = doctest.testmod(module)
        assert results.attempted and not results.failed


@pytest.mark.parametrize("page", ["python", "operations", "images", "recipes"])
def test_the_manuals_examples(page, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[3])
    manual = Path("docs", f"{page}.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert examples
    # A recipe stands alone, where the other pages build on their earlier examples.
    for program in examples if page == "recipes" else ["\n".join(examples)]:
        exec(program, {})


def test_a_hull_intersects_points():
    hull = hullkit.convex_hull([(0, 0), (4, 0), (0, 4)])
    assert hull.intersects((2, 2)) is True
    assert hull.intersects([(1, 1), (2.5, 2)]).tolist() == [True, False]


def test_several_percentages_are_refused_clearly():
    with pytest.raises(TypeError, match="one number"):
        hullkit.convex_hull([(0, 0)], percent=[50, 95])


def test_a_key_with_a_measures_name_is_renamed_as_by_the_command():
    frame = hullkit.grouped_hulls({"area": ["north"], "x": [0], "y": [0]}, by="area").to_frame()
    assert (frame["input_area"][0], frame["area"][0]) == ("north", 0)
