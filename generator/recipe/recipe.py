import hashlib
from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import Any

from generator.arrays import Shape
from generator.caches import remembered
from generator.recipe.catalogue import SETTINGS, UNSPELT, UnknownSettings, as_released, resolve
from generator.recipe.closeups import check_closeup, land_size_m, window_of
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.heightmaps import NO_HEIGHTMAP, shape_in
from generator.recipe.land_settings import METHOD, check_latitudes
from generator.recipe.links import check_whole, read_link, write_link
from generator.recipe.look_settings import with_sun_for_lighting
from generator.recipe.map_settings import OWN_WORDS
from generator.recipe.methods import METHODS
from generator.recipe.seeds import clean_seed
from generator.recipe.setting import Number, Scope, Value, Values
from generator.recipe.shapes import DEPTH_SHARES, HEIGHT_SHARES
from generator.recipe.views import VIEWS, View

VERSION = 1
TALLEST_PLAN = 15_360  # pixels. WebP holds little more.


class Recipe:
    """All that decides a landscape. Immutable; each setting that applies is an attribute.

    A bad value raises `RecipeError`, a `ValueError` that names it. A valid setting that does not
    apply to the method or view is dropped. An empty value or None takes the default.
    """

    __slots__ = ("_link", "changed", "method", "seed", "settings", "version")

    _link: str
    version: int
    method: str
    seed: str
    settings: Values  # every setting that applies
    changed: Values  # those that differ from their defaults

    def __init__(
        self, method: object = None, seed: object = None, *, version: object = VERSION, **given: Any
    ) -> None:
        if not isinstance(version, str | int) or version not in (VERSION, str(VERSION)):
            raise RecipeError(
                "version",
                f"Recipe version {quoted(version)} is unknown: this Skerry knows only {VERSION}.",
            )
        name = str(METHOD.default if _is_blank(method) else METHOD.clean(method))
        cleaned = with_sun_for_lighting(_cleaned(name, given))
        settings, changed = _resolved(name, frozenset(cleaned.items()))
        if settings.get("heightmap") == NO_HEIGHTMAP:
            raise RecipeError("heightmap", "The method imported needs a heightmap. Bring a file.")
        check_closeup(settings)
        check_latitudes(settings)
        keep = partial(object.__setattr__, self)
        keep("version", VERSION)
        keep("method", name)
        keep("seed", clean_seed(seed))
        keep("settings", MappingProxyType(settings))
        keep("changed", MappingProxyType(changed))
        keep("_link", "")

    @classmethod
    def from_link(cls, link: str) -> "Recipe":
        """Read a permalink, whole or from `/l/` on. An unknown setting in it is an error."""
        parts = read_link(link)
        given = {name: text for name, text in parts.settings.items() if name in SETTINGS}
        meant = as_released(parts.method, given)
        recipe = cls(parts.method, parts.seed, version=parts.version, **meant)
        check_whole(parts, recipe.settings, recipe.spelt)
        if parts.unknown:
            raise UnknownSettings(*parts.unknown)
        return recipe

    @property
    def link(self) -> str:
        if not self._link:
            object.__setattr__(self, "_link", self.link_to(""))
        return self._link

    @property
    def spelt(self) -> Values:
        """The settings that its link gives."""
        unspelt = UNSPELT[self.method]
        return {
            name: value
            for name, value in self.settings.items()
            if (value != unspelt[name] if name in unspelt else name in self.changed)
        }

    def link_to(self, file: str) -> str:
        return write_link(self.version, self.method, self.seed, self.spelt, file)

    def replace(self, **changes: Any) -> "Recipe":
        """A copy with some values changed. Settings left at their defaults follow new defaults."""
        if all(v is None and n in SETTINGS and n not in self.changed for n, v in changes.items()):
            return self
        current = {"version": self.version, "method": self.method, "seed": self.seed}
        return Recipe(**{**current, **self.changed, **changes})

    def only(self, *scopes: Scope) -> "Recipe":
        """A copy whose link leaves out the settings of every other scope."""
        others = (n for n in {**self.changed, **self.spelt} if SETTINGS[n].scope not in scopes)
        return self.replace(**{name: UNSPELT[self.method].get(name) for name in others})

    @property
    def defaults(self) -> Values:
        """Every setting's default for this method and these settings, whether it applies or not."""
        values = {"method": self.method, **self.settings}
        return {name: setting.default_for(values) for name, setting in SETTINGS.items()}

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.link.encode()).hexdigest()

    @property
    def depth_share(self) -> float:
        """The depth from north to south as a share of the width. A close-up is square."""
        if self.is_closeup:
            return 1.0
        if "heightmap" in self.settings:
            rows, columns = shape_in(self.heightmap)
            return (rows - 1) / (columns - 1)
        return DEPTH_SHARES[self.shape]

    @property
    def plan_size(self) -> tuple[int, int]:
        """Pixels across and down, seen from above. Only `TALLEST_PLAN` makes it narrower."""
        width = min(self.width, int(TALLEST_PLAN / self.depth_share))
        return width, max(1, round(width * self.depth_share))

    @property
    def height_share(self) -> float:
        """A scene's height as a share of its width."""
        if isinstance(height := self.settings.get("height"), int):
            return height / self.width
        return HEIGHT_SHARES[str(self.settings.get("aspect", "16:9"))]

    def at_width(self, width: int) -> "Recipe":
        """A picture of the same shape, as nearly as its pixels and the limits allow."""
        if not isinstance(self.settings.get("height"), int):
            return self.replace(width=width)
        limits = SETTINGS["height"]
        assert isinstance(limits, Number)
        height = int(min(max(round(width * self.height_share), limits.low), limits.high))
        return self.replace(width=round(height / self.height_share), height=height)

    @property
    def is_closeup(self) -> bool:
        return not isinstance(self.settings.get("closeup", ""), str)

    @property
    def whole_land(self) -> "Recipe":
        return self.replace(closeup=None, closeup_east=None, closeup_south=None)

    @property
    def base_land(self) -> "Recipe":
        """What every window of this land shares, at any size, in any view and under any edits."""
        return self.whole_land.only(Scope.LAND).replace(size=None, edits=None)

    @property
    def width_km(self) -> float:
        """The width of the ground that the recipe shows: its close-up, or else the whole land."""
        if self.is_closeup:
            return self.closeup
        return self.extent if "extent" in self.settings else land_size_m(self.settings)[0] / 1000

    @property
    def is_to_scale(self) -> bool:
        return METHODS[self.method].is_to_scale

    @property
    def has_rivers(self) -> bool:
        return METHODS[self.method].has_rivers or bool(self.settings.get("weathering"))

    @property
    def view_traits(self) -> View:
        return VIEWS[self.view]

    @property
    def shows_cover(self) -> bool:
        """Whether the view shows the cover. Most palettes colour land by its height alone."""
        palette = self.settings.get("palette", "atlas")
        is_climatic = palette == "climate" and self.view == "map"
        return self.view_traits.shows_land and (palette == "atlas" or is_climatic)

    def shows(self, name: str) -> bool:
        """Whether a setting can make a difference to this view, and not only to a file."""
        scope = SETTINGS[name].scope
        if scope is Scope.PLACES and self.view_traits.has_camera:
            return name != "title"
        return (
            self.view == "map" if scope in (Scope.PLACES, Scope.MAP) else scope is not Scope.EXPORT
        )

    @property
    def without_own_words(self) -> "Recipe":
        """The recipe without anything that someone typed and that nobody has moderated."""
        return self.replace(**dict.fromkeys(OWN_WORDS))

    @property
    def is_outdoors(self) -> bool:
        return "cloudiness" in self.settings

    def grid_shape(self, size: int | None = None) -> Shape:
        """Rows and columns of this land at a size, by default its own."""
        size = size or self.size
        if "heightmap" in self.settings and not self.is_closeup:
            own = shape_in(self.heightmap)
            rows, columns = (max((size - 1) * (n - 1) // (max(own) - 1), 1) + 1 for n in own)
            return rows, columns
        return int((size - 1) * self.depth_share) + 1, size

    def spacing_m(self, size: int | None = None) -> float:
        """The distance between points at true scale, at a size that is by default its own."""
        cells = (size or self.size) - 1
        if "heightmap" in self.settings and not self.is_closeup:
            return self.spacing * ((max(shape_in(self.heightmap)) - 1) / cells)
        return window_of(self.settings).width_m / cells

    def __getattr__(self, name: str) -> Any:
        if name not in SETTINGS:
            raise AttributeError(f"A recipe has no attribute {name!r}.")
        if name not in self.settings:
            raise AttributeError(f"The setting {name!r} does not apply to {self.link}")
        return SETTINGS[name].plain(self.settings[name])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A recipe is immutable: use replace().")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Recipe) and self.link == other.link

    def __hash__(self) -> int:
        return hash(self.link)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe.from_link, (self.link,)

    def __repr__(self) -> str:
        settings = "".join(f", {name}={value!r}" for name, value in self.changed.items())
        return f"Recipe({self.method!r}, seed={self.seed!r}{settings})"


@remembered  # a page makes hundreds of recipes, and the next page much the same ones
def _resolved(method: str, given: frozenset[tuple[str, Value]]) -> tuple[Values, Values]:
    return resolve(method, dict(given))


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _cleaned(method: str, given: Mapping[str, object]) -> Values:
    for name in given:
        if name not in SETTINGS:
            raise UnknownSettings(name)
    return {
        name: SETTINGS[name].for_method(method).clean(value)
        for name, value in given.items()
        if not _is_blank(value)
    }
