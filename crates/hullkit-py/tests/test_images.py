"""Label images against scikit-image, and contours against OpenCV."""

import io
import json

import cv2
import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from skimage.measure import regionprops_table
from skimage.morphology import convex_hull_image
from test_command import run

import hullkit

SHARED = ("label", "area", "area_convex", "solidity", "feret_diameter_max")


def blobs(rng, smoothing, shape=(90, 130)):
    """From noise, full of single pixels, thin lines and pinches, to smooth shapes."""
    field = ndimage.gaussian_filter(rng.normal(size=shape), smoothing)
    return ndimage.label(field > 0.5 * field.std(), np.ones((3, 3)))[0]


@pytest.mark.parametrize("smoothing", [0, 0.7, 3])
def test_the_very_values_of_scikit_image(rng, smoothing):
    connected = blobs(rng, smoothing)
    for labels in (connected, connected % 37):
        ours, theirs = hullkit.region_properties(labels), regionprops_table(labels, None, SHARED)
        for name in SHARED:
            assert ours[name].tolist() == theirs[name].tolist(), name
            assert ours[name].dtype == theirs[name].dtype
        for label in ours["label"][:30]:
            mask = labels == label
            assert np.array_equal(hullkit.convex_hull_image(mask), convex_hull_image(mask))


def test_the_ferets_of_a_bar():
    for bar, along in ((np.ones((1, 9)), 0), (np.ones((9, 1)), 90), (np.eye(9)[::-1], 135)):
        found = {name: column[0] for name, column in hullkit.region_properties(bar).items()}
        assert found["feret_diameter_min"] == pytest.approx(1 if along < 135 else 0.5**0.5)
        assert np.degrees(found["feret_angle_min"]) == pytest.approx((along + 90) % 180)
        assert np.degrees(found["feret_angle_max"]) == pytest.approx(along, abs=4)


@pytest.mark.parametrize("pixels", ["centres", "centers", "corners"])
@pytest.mark.parametrize("collinear", ["drop", "keep"])
def test_each_region_has_its_masks_hull(rng, pixels, collinear):
    labels = blobs(rng, 1.5) % 50
    hulls = hullkit.region_hulls(labels, pixels=pixels, collinear=collinear)
    assert list(hulls) == np.unique(labels)[1:].tolist()
    for label, hull in hulls.items():
        assert hull == hullkit.mask_hull(labels == label, pixels=pixels, collinear=collinear)


def test_labels_of_any_type_layout_and_size(rng):
    labels = blobs(rng, 2)
    expected = hullkit.region_hulls(labels).vertices
    kinds = [labels.astype(code) for code in ("u1", "i1", ">u2", "f2", "f4", "i8")]
    huge = labels.astype(np.uint64) * np.uint64((2**64 - 1) // int(labels.max()))
    for same in (*kinds, huge, np.asfortranarray(labels), labels.repeat(2, 1)[:, ::2]):
        hulls = hullkit.region_hulls(same)
        assert np.array_equal(hulls.vertices, expected) and max(hulls) == same.max()
    assert list(hullkit.region_hulls(labels > 0)) == [1]
    for empty in (np.zeros((3, 4), int), np.zeros((0, 4), int), np.zeros((4, 0))):
        assert not len(hullkit.region_hulls(empty)) + len(hullkit.region_properties(empty)["area"])
        assert np.array_equal(hullkit.convex_hull_image(empty), empty)


@pytest.mark.parametrize("bad", [-1, -1.0, 1.5, np.nan, np.inf, 2.0**64])
def test_a_bad_label_is_named_with_its_place(bad):
    for function in (hullkit.region_hulls, hullkit.region_properties):
        with pytest.raises(ValueError, match=r"whole numbers .* row 1, column 0 has"):
            function(np.array([[0, 1], [bad, 2]]))


def contours_of(labels, method=cv2.CHAIN_APPROX_NONE):
    return cv2.findContours((labels > 0).astype(np.uint8), cv2.RETR_LIST, method)[0]


@pytest.mark.parametrize("method", [cv2.CHAIN_APPROX_NONE, cv2.CHAIN_APPROX_SIMPLE])
def test_defects_are_those_of_opencv_and_survive_touching(rng, method):
    compared = touching = 0
    for smoothing in (0, 0.5, 1, 2, 4):
        for contour in contours_of(blobs(rng, smoothing, (150, 200)), method):
            defects, points = hullkit.convexity_defects(contour), contour[:, 0]
            hull = hullkit.convex_hull(contour)
            edges = {frozenset(map(tuple, edge)) for edge in hull.edges.tolist()}
            for start, end in zip(defects.start, defects.end, strict=True):
                edges.remove(frozenset(map(tuple, points[[start, end]].tolist())))
            if (points[:, None] == hull.vertices).all(axis=2).sum() > len(hull):
                touching += 1
            elif len(hull) > 2 and len(contour) > 3:
                theirs = cv2.convexityDefects(contour, np.sort(hull.indices).astype(np.int32))
                rows = np.zeros((0, 4)) if theirs is None else theirs.reshape(-1, 4)
                # Its rounding can see a pocket in a straight edge.
                rows = np.array(sorted(row for row in rows.tolist() if row[3])).reshape(-1, 4)
                assert np.array_equal(np.column_stack([defects.start, defects.end]), rows[:, :2])
                np.testing.assert_allclose(defects.depth, rows[:, 3] / 256, atol=1 / 256)
                compared += len(defects)
    assert compared > 500 and touching > 50


def test_contours_in_a_list_and_one_by_one(rng):
    contours = contours_of(blobs(rng, 1))
    mixed = [contours[0].astype(float), *contours[1:]]
    strided = [contour.repeat(2, 0)[::2] for contour in contours]
    for given in (contours, mixed, strided):
        for contour, hull in zip(given, hullkit.convex_hulls(given).values(), strict=True):
            assert hull == hullkit.convex_hull(contour) == hullkit.convex_hull(contour.tolist())


@pytest.mark.parametrize("kind", ["grey", "16 bits", "palette", "2 bits", "grey as RGB"])
def test_the_command_reads_label_images(rng, tmp_path, kind):
    labels = blobs(rng, 1.5) % (4 if kind == "2 bits" else 200) * (300 if kind == "16 bits" else 1)
    image = Image.fromarray(labels.astype(np.uint16 if kind == "16 bits" else np.uint8))
    if kind in ("palette", "2 bits"):
        image.putpalette(rng.integers(0, 256, 3 * labels.max() + 3).tolist())
    (image.convert("RGB") if kind == "grey as RGB" else image).save(path := tmp_path / "labels.png")
    for pixels, collinear in (("centers", "drop"), ("corners", "drop"), ("corners", "keep")):
        flags = ("--pixels", pixels, "--collinear", collinear, "--format", "json")
        found = json.loads(run(path, "--group-by", "label", *flags).stdout)
        hulls = hullkit.region_hulls(labels, pixels=pixels, collinear=collinear)
        assert [(h["group"], h["points"], h["indices"], h["vertices"]) for h in found] == [
            (label, (labels == label).sum(), hull.indices.tolist(), hull.vertices.tolist())
            for label, hull in hulls.items()
        ]
    last = run(path, "--where", f"label={max(hulls)}", "--format", "indices").stdout
    expected = hullkit.mask_hull(labels == max(hulls)).indices
    assert np.array_equal(np.loadtxt(io.StringIO(last), ndmin=1), expected)


def test_the_command_refuses_colours_as_labels(tmp_path):
    Image.new("RGB", (3, 2), (9, 0, 0)).save(path := tmp_path / "red.png")
    assert "has a colour" in run(path, "--group-by", "label", status=1).stderr
    assert "only field is label" in run(path, "--group-by", "cell", status=1).stderr
