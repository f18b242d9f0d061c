from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PIL import Image

from generator.exports.ground.relief import Relief, height_facts
from generator.exports.ground.sea_floor import sea_limit_m, with_limited_sea
from generator.land.terrain import Terrain
from generator.pictures.map.overlay import overlay_of
from generator.pictures.views import draw
from generator.pipeline import generate
from generator.recipe.map_settings import MAP_SETTINGS
from generator.recipe.recipe import Recipe


@dataclass(frozen=True)
class Source:
    """What files are written from: a recipe, whose terrain and picture are made once if needed."""

    recipe: Recipe
    site_url: str = ""

    @cached_property
    def terrain(self) -> Terrain:
        return generate(self.recipe)

    @property
    def relief(self) -> Relief:
        return Relief.of(height_facts(self.terrain))

    def terrain_for(self, file: str) -> Terrain:
        """The terrain with the sea that a file gets: as deep as was given, or as suits it."""
        return with_limited_sea(self.terrain, sea_limit_m(self.recipe, self.relief, file))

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
        terrain, notes = self.terrain, self.terrain.land.notes
        map_notes = overlay_of(self.recipe, terrain).notes if self.has_places else []
        return {
            **height_facts(terrain),
            "land_share": round(terrain.land_share, 4),
            "fractal_dimension": round(terrain.fractal_dimension, 3),
            "spacing_m": terrain.spacing_m,
            "heights_sha256": terrain.sha256,
            **({"notes": list(notes)} if notes else {}),
            **({"map_notes": map_notes} if map_notes else {}),
        }
