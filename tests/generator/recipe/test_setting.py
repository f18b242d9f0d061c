import pytest

from generator import RecipeError
from generator.recipe.catalogue import SETTINGS


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        *(("hurst", typed, 0.7) for typed in ("0,7", " 0.7 ", ".7", "7e-1", "０．７", 0.7004)),
        ("size", "1,025", 1025),
        ("size", "513.0", 513),
        ("summit", "1 400 m", 1400),
        ("smoothing", "1 point", 1),
        ("water", "35%", 0.35),
        ("water", " Natural ", "natural"),
        ("density", "−2", -2),
        ("view", " MAP ", "map"),
        *(("hour", typed, 17.5) for typed in ("17:30", "17h30", "5:30 PM", "5.30pm", "17:30:00")),
        *(("hour", typed, 12) for typed in ("noon", "12 p.m.", "12h")),
        ("hour", "17.30", 17.3),
        ("hour", "6am", 6),
        ("extent", "4,500 m", 4.5),
        ("extent", "10 miles", 16),
        ("summit", "1,5 km", 1500),
        ("summit", "10,000 ft", 3050),
        ("print_width", "6 in", 152.4),
        ("print_exaggeration", "2x", 2),
        ("direction", "south-west", 225),
        ("sun", "E", 90),
        ("tilt", "20 deg", 20),
        ("aspect", "16x9", "16:9"),
        ("shape", "16:9", "16x9"),
        ("tiles", "2x2", "2"),
        ("framing", "Cut block", "block"),
        ("outline", "Coast on one side", "coast"),
        ("contours", "yes", "on"),
        ("contours", False, "off"),
    ],
)
def test_values_are_read_as_people_type_them(name, typed, value):
    assert SETTINGS[name].clean(typed) == value


@pytest.mark.parametrize(
    "typed",
    ["nan", "inf", "1e999", "1e99999999", "64.5", "6\x004", "0x40", "6_4", "9" * 5000, True, [64]],
    ids=lambda typed: ascii(typed)[:12],
)
def test_a_bad_number_is_refused_with_its_range_in_a_short_printable_line(typed):
    with pytest.raises(RecipeError, match=r"\(size\) must be a whole number from 17 to 4097") as e:
        SETTINGS["size"].for_method("world").clean(typed)
    assert str(e.value).isprintable() and len(str(e.value)) < 150


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("smoothing", 1, "1 point"),
        ("smoothing", 3, "3 points"),
        ("extent", 1.0, "1 km"),
        ("water", 0.35, "35%"),
        ("direction", 25, "25°"),
    ],
)
def test_values_are_described_with_their_unit(name, value, words):
    assert SETTINGS[name].describe(value) == words


@pytest.mark.parametrize(
    ("name", "typed"),
    [("hour", "17:75"), ("hour", "17pm"), ("hour", "25:30"), ("size", "513 m"), ("tilt", "NE")],
)
def test_a_notation_that_does_not_fit_is_refused(name, typed):
    with pytest.raises(RecipeError, match=name):
        SETTINGS[name].clean(typed)


@pytest.mark.parametrize("name", SETTINGS)
def test_an_error_names_its_setting_once(name):
    subject = str(SETTINGS[name].refusal("?")).partition(" must be ")[0]
    label, _, in_brackets = subject.partition(" (")
    assert name in subject
    assert label.lower() != in_brackets.rstrip(")").replace("_", " ")


def test_an_error_gives_the_range_with_its_unit():
    message = "The extent must be a number from 1 to 100 km, not “0”."
    assert str(SETTINGS["extent"].for_method("world").refusal(0)) == message
