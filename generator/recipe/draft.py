"""A recipe that is being worked on. Unlike a recipe, it keeps what does not apply just now."""

from collections.abc import Mapping
from typing import Any, Self

from generator.recipe.catalogue import SETTINGS, UNSPELT
from generator.recipe.closeups import window_of
from generator.recipe.links import ANGLES, LINK_FIELDS, SET_ASIDE, read_link, write_query
from generator.recipe.look_settings import (
    PLACED,
    PLACING,
    default_sun,
    is_standing,
    with_sun_for_lighting,
)
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Computed, DependsOn, Scope, Value, Values, spell
from generator.recipe.sketch.setting import has_drawn_land
from generator.recipe.views import VIEWS

AUTO = "auto"
# A change to any of these gives other ground, on which the old camera would mean nothing.
GROUND = (
    "method", "seed", "landform", "outline", "extent", "shape", "heightmap", "spacing", "closeup",
    "closeup_east", "closeup_south",
)  # fmt: skip
STANDPOINT = ("stand_east", "stand_south")
POSITION = (*STANDPOINT, "altitude", "distance", "aim_east", "aim_south")


def is_same_ground(one: Recipe, other: Recipe) -> bool:
    def ground(recipe: Recipe) -> list[object]:
        return [has_drawn_land(recipe.settings), *(getattr(recipe, n, None) for n in GROUND)]

    return ground(one) == ground(other)


def _is_plot(view: object) -> bool:
    traits = VIEWS[str(SETTINGS["view"].clean(view or "scene"))]  # no default is a plot
    return traits.in_perspective and not traits.has_camera


def setting_name(name: str) -> str:
    """The setting that a draft's field holds: `tilt` for `plot_tilt`."""
    return SET_ASIDE.get(name, name)


def _held(fields: Mapping[str, Any], view: object) -> dict[str, Any]:
    """Fields by the names that a draft holds them under. In a plot, `tilt` is the plot's."""
    if not _is_plot(view):
        return {name.removeprefix("scene_"): value for name, value in fields.items()}
    return {
        f"plot_{name}" if name in ANGLES else name.removeprefix("scene_"): value
        for name, value in fields.items()
    }


class Draft:
    """All that someone has chosen, such as the hour while a map is shown. Immutable.

    A scene's tilt would show a plot edge on, so each has angles of its own. `chosen` holds the
    scene's as `direction` and `tilt`, and the plots' as `plot_direction` and `plot_tilt`.
    """

    def __init__(self, chosen: Mapping[str, Any]) -> None:
        given = {name: value for name, value in chosen.items() if value is not None}
        applying = {name: value for name, value in given.items() if name not in SET_ASIDE}
        if _is_plot(given.get("view")):
            applying["direction"] = given.get("plot_direction", given.get("direction"))
            applying["tilt"] = given.get("plot_tilt")
        self.recipe = Recipe(**applying)
        cleaned = {
            name: SETTINGS[setting_name(name)].clean(given[name])
            for name in LINK_FIELDS
            if name in given
        }
        if cleaned.get("view") == SETTINGS["view"].default_for({"method": self.recipe.method}):
            del cleaned["view"]  # so that each method opens in its own
        own = {"method": self.recipe.method, **cleaned}
        self.chosen: Values = {
            name: value for name, value in cleaned.items() if not _goes_unsaid(name, own)
        }

    @classmethod
    def of(cls, recipe: Recipe) -> Self:
        return cls.from_fields({"method": recipe.method, "seed": recipe.seed, **recipe.changed})

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Self:
        chosen = _held(fields, fields.get("view"))
        if _is_plot(fields.get("view")):
            chosen.setdefault("plot_direction", AUTO)
        return cls(chosen)

    @classmethod
    def from_link(cls, link: str) -> Self:
        """A permalink, with any settings in it that do not apply."""
        recipe, given = Recipe.from_link(link), read_link(link).settings
        kept = {name: text for name, text in given.items() if text.strip()}
        return cls.from_fields(
            with_released_sun(
                {"method": recipe.method, "seed": recipe.seed, **recipe.changed, **kept}
            )
        )

    @property
    def kept(self) -> dict[str, Value]:
        """What the recipe's own link leaves out."""
        kept = dict(self.chosen)
        if _is_plot(self.recipe.view):
            for name in ANGLES:
                kept.pop(f"plot_{name}", None)
                if name in kept:
                    kept[f"scene_{name}"] = kept.pop(name)
        return {name: value for name, value in kept.items() if name not in self.recipe.changed}

    @property
    def _spelt_sun(self) -> Values:
        """The sun of a standpoint, where an address that said nothing would mean another."""
        if not is_standing(self.chosen) or "sun" not in UNSPELT[self.recipe.method]:
            return {}
        sun = self.chosen.get("sun", _usual_sun(self.chosen))
        return {} if sun == AUTO else {"sun": sun}

    @property
    def fields(self) -> dict[str, str]:
        """The whole draft, as an address spells it."""
        rules = {n: value for n, value in self.recipe.settings.items() if n == "drawing_rules"}
        given = {**rules, **self.recipe.changed, **self.kept, **self._spelt_sun}
        spelt = {name: spell(value) for name, value in given.items()}
        return {"method": self.recipe.method, "seed": self.recipe.seed, **spelt}

    @property
    def values(self) -> Values:
        """The method, the seed and every setting, as a form shows them."""
        recipe = self.recipe
        own = {"method": recipe.method, "seed": recipe.seed}
        return {**own, **recipe.defaults, **self.chosen, **recipe.settings}

    def link_to(self, file: str = "") -> str:
        """The recipe's link, followed by what it leaves out."""
        spelt, wanted = self.recipe.spelt, {**self.kept, **self._spelt_sun}
        link = self.recipe.link_to(file)
        kept = write_query({name: value for name, value in wanted.items() if name not in spelt})
        return link + f"{'&' if '?' in link else '?'}{kept}" * bool(kept)

    def merged(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """What `replace` would choose, not yet checked."""
        view = changes.get("view", self.recipe.view)
        own = {"method": self.recipe.method, "seed": self.recipe.seed}
        held = _held(changes, view)
        if held.get("plot_direction", AUTO) is None:  # or it would follow the scene's
            held["plot_direction"] = AUTO
        return {**own, **self.chosen, **held}

    def replace(self, **changes: Any) -> "Draft":
        """A copy with some values changed. None gives a setting back to its default."""
        return Draft(self.merged(changes))

    def leading_to(self, recipe: Recipe) -> "Draft":
        """The draft of a recipe that was made from this one's, in the same view."""
        changes = {
            name: recipe.changed.get(name)
            for name, value in recipe.settings.items()
            if name in recipe.changed or self.chosen.get(name, value) != value
        }
        if "sun" in recipe.settings:  # a `lighting` that is only kept must not decide it
            changes["sun"] = recipe.sun
        if self.recipe.is_closeup and not recipe.is_closeup:
            changes |= {"closeup_east": None, "closeup_south": None}
        moved = self.replace(method=recipe.method, seed=recipe.seed, **changes)
        return moved.freed_since(self)

    def without(self, *scopes: Scope) -> "Draft":
        """The same recipe, having forgotten what it does not use of these scopes."""
        unused = (name for name in self.kept if SETTINGS[setting_name(name)].scope in scopes)
        return self.replace(**dict.fromkeys(unused))

    @property
    def placing(self) -> dict[str, Value]:
        """What has been chosen of the scene's camera."""
        return {name: self.chosen[name] for name in PLACING if name in self.chosen}

    def freed_since(self, earlier: "Draft") -> "Draft":
        """This draft with an automatic camera, if that of `earlier` was for another picture."""
        placing, is_whole = self.placing, set(PLACED) <= set(self.placing)
        if not placing or placing != earlier.placing:
            return self
        # A model looks well from any side, but on land a direction alone may face the empty sea.
        is_turned = "direction" in placing and self.chosen.get("framing") != "block"
        is_tied = is_turned or any(name in placing for name in POSITION)
        is_other_shot = any(
            self.chosen.get(n) != earlier.chosen.get(n) for n in ("framing", "shot")
        )
        if (is_tied and not self._suits_camera_of(earlier)) or (
            (is_whole or is_standing(placing)) and is_other_shot
        ):
            freed = (*PLACING, "sun") if is_whole else PLACING
            return Draft({**self.merged({}), **dict.fromkeys(freed)})
        return self

    def _suits_camera_of(self, earlier: "Draft") -> bool:
        """A standpoint is a place on the whole land, so it holds in any window that has it."""
        position = [self.chosen.get(name, AUTO) for name in STANDPOINT]
        if AUTO in position:
            return is_same_ground(earlier.recipe, self.recipe)
        *corner_m, width_m = window_of(self.recipe.settings)
        is_inside = all(
            0 <= 1000 * float(km) - m <= width_m for km, m in zip(position, corner_m, strict=True)
        )
        return is_same_ground(earlier.recipe, self.recipe) or (
            is_inside and is_same_ground(earlier.recipe.whole_land, self.recipe.whole_land)
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Draft) and self.fields == other.fields

    def __repr__(self) -> str:
        return f"Draft.from_fields({self.fields})"


def with_released_sun(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of an address, which may be from before a standpoint had a true sun."""
    is_silent = not fields.get("sun") and str(fields.get("method")).lower() != "continent"
    has_standpoint = is_standing({name: value for name, value in fields.items() if value != ""})
    return {**fields, "sun": AUTO} if is_silent and has_standpoint else dict(fields)


def _usual_sun(chosen: Values) -> Value:
    """The sun that a draft has if none is chosen."""
    others = {name: value for name, value in chosen.items() if name != "sun"}
    return with_sun_for_lighting(others).get("sun", default_sun(others))


def _goes_unsaid(name: str, chosen: Values) -> bool:
    """Whether the value is what it would be in any case, whatever else comes to be chosen."""
    if name == "plot_direction":
        return chosen[name] == chosen.get("direction", AUTO)
    if name == "sun":  # it follows the camera's kind until another is chosen
        return chosen[name] == _usual_sun(chosen)
    default = SETTINGS[setting_name(name)].default
    return not isinstance(default, DependsOn | Computed) and chosen[name] == default
