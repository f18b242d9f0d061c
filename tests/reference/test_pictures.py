import pytest
from PIL import ImageFilter

from tests.reference.pictures import FOLDER, RECIPES, approved, drawn, looks_alike


@pytest.mark.parametrize("name", RECIPES)
def test_a_picture_looks_as_it_was_approved(name):
    advice = "If that is meant, run: python -m tests.reference.pictures"
    assert looks_alike(approved(name), drawn(name)), advice


def test_no_approved_picture_is_left_over():
    assert {path.stem for path in FOLDER.glob("*.webp")} <= set(RECIPES)


def test_the_tolerance_notices_a_slight_blur_or_tint():
    picture = approved("view-scene")
    assert not looks_alike(picture, picture.filter(ImageFilter.GaussianBlur(0.5)))
    assert not looks_alike(picture, picture.point(lambda level: level + 2))
