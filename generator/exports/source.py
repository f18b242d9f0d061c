from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PIL import Image

from generator.exports.sea_floor import with_limited_sea
from generator.pictures.map.overlay import overlay_of
from generator.pictures.views import draw
from generator.pipeline import generate
from generator.recipe.map_settings import MAP_SETTINGS
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain


@dataclass(frozen=True)
class Source:
    """What files are written from. The land and its picture are made once, if a file needs them."""

    recipe: Recipe
    site_url: str = ""

    @cached_property
    def terrain(self) -> Terrain:
        return generate(self.recipe)

    @property
    def limited_terrain(self) -> Terrain:
        """The terrain with a sea no deeper than the recipe's `sea_depth`."""
        return with_limited_sea(self.terrain, self.recipe)

    @property
    def is_grown(self) -> bool:
        return "terrain" in vars(self)

    @cached_property
    def picture(self) -> Image.Image:
        return draw(self.terrain, self.recipe)

    @property
    def has_places(self) -> bool:
        """Whether the recipe asks for anything to be drawn over a map."""
        return any(setting.name in self.recipe.changed for setting in MAP_SETTINGS)

    @property
    def permalink(self) -> str:
        return self.site_url.rstrip("/") + self.recipe.link

    @property
    def facts(self) -> Mapping[str, Any]:
        terrain, placement = self.terrain, self.terrain.placement
        map_notes = overlay_of(self.recipe, terrain).notes if self.has_places else []
        return {
            "highest_m": round(terrain.highest_m, 1),
            "lowest_m": round(terrain.lowest_m, 1),
            "land_share": round(terrain.land_share, 4),
            "fractal_dimension": round(terrain.fractal_dimension, 3),
            "spacing_m": terrain.spacing_m,
            "heights_sha256": terrain.sha256,
            **({"summit_m": round(placement.summit_m)} if placement else {}),
            **({"notes": list(placement.notes)} if placement and placement.notes else {}),
            **({"map_notes": map_notes} if map_notes else {}),
        }
