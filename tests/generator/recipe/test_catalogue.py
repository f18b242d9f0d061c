"""What holds for every setting, including any that is declared later."""

from functools import cache

import pytest

from generator import draw, generate
from generator.recipe.catalogue import SETTINGS
from generator.recipe.land_settings import METHOD
from generator.recipe.setting import Number, Scope
from tests.support.recipes import enabling, other_values, small

land_of = cache(generate)


def uses(scope, axis, options):
    """Each setting of a scope, with a recipe for each method or view that it applies to."""
    for name, setting in SETTINGS.items():
        for option in options if setting.scope == scope and name != axis else ():
            recipe = small(**{**enabling(name), axis: option})
            if name in recipe.settings:
                yield pytest.param(name, recipe, id=f"{name}-{option}")


def land(recipe):
    terrain = land_of(recipe)
    return terrain.sha256, terrain.spacing_m, sum(r.widths_m.sum() for r in terrain.rivers)


@cache
def picture(recipe):
    return draw(land_of(recipe.only(Scope.LAND)), recipe).tobytes()


def assert_all_differ(recipe, name, result, but=()):
    values = [value for value in other_values(recipe, name) if value not in but]
    variants = [recipe, *(recipe.replace(**{name: value}) for value in values)]
    assert len({variant.link for variant in variants}) == len(variants) > 1
    assert len({result(variant) for variant in variants}) == len(variants)


@pytest.mark.parametrize(("name", "recipe"), list(uses(Scope.LAND, "method", METHOD.options)))
def test_every_land_setting_changes_the_link_and_the_land(name, recipe):
    assert_all_differ(recipe, name, land)


@pytest.mark.parametrize(
    ("name", "recipe"),
    [*uses(Scope.LOOK, "view", SETTINGS["view"].options), ("view", small())],
)
def test_every_look_setting_changes_the_link_and_the_picture_but_not_the_land(name, recipe):
    if name == "shot":  # `auto` is one of the others
        recipe = recipe.replace(shot="vista")
    if name == "clearing":  # it needs a wood to stand in
        wood = {"stand_east": 4.645, "stand_south": 5.995, "direction": 90, "sun": "auto"}
        recipe = recipe.replace(method="earthlike", seed="far-pike-33724", landform="fjords")
        recipe = recipe.replace(age=0.48, ruggedness=0.69, **wood)
    alike = ("political", "climate") if name == "palette" and recipe.view != "map" else ()
    assert_all_differ(recipe, name, picture, alike)  # a plot has no realms or climates to tint
    changed = recipe.replace(**{name: other_values(recipe, name)[0]})
    assert land(changed) == land(recipe.only(Scope.LAND))


@pytest.mark.parametrize("name", SETTINGS)
def test_every_setting_can_apply_and_is_explained(name):
    setting = SETTINGS[name]
    assert name in small(**enabling(name)).settings
    assert setting.label and setting.group and setting.help.endswith(".")


@pytest.mark.parametrize("name", SETTINGS)
def test_a_setting_depends_only_on_those_declared_before_it(name):
    earlier = ["method", *list(SETTINGS)[: list(SETTINGS).index(name)]]
    assert set(SETTINGS[name].when) <= set(earlier)


@pytest.mark.parametrize("name", [n for n, s in SETTINGS.items() if isinstance(s, Number)])
def test_both_ends_of_a_range_are_allowed_and_nothing_beyond(name):
    setting = SETTINGS[name]
    assert [setting.clean(end) for end in (setting.low, setting.high)] == [
        setting.low,
        setting.high,
    ]
    for beyond in setting.low - setting.step, setting.high + setting.step:
        with pytest.raises(ValueError, match=name):
            setting.clean(beyond)
