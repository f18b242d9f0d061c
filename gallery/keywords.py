"""What a recipe shows, in the words that people search and filter by."""

from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.land_settings import METHOD
from generator.recipe.setting import Choice, Scope

ORIENTATION = Choice(
    name="orientation",
    label="Orientation",
    help="The picture's shape.",
    group="Gallery",
    scope=Scope.LOOK,
    options={"wide": "Wide", "square": "Square", "portrait": "Portrait"},
    default="wide",
)

# In the plural, because a search for “mountain” also finds “mountains”.
WORDS_FOR_CHOICES = {
    "landform": {
        "alpine": "alps mountains peaks valleys rivers",
        "fjords": "fiords mountains cliffs valleys",
        "highlands": "hills lochs moors valleys rivers",
        "canyons": "gorges cliffs plateaus rivers",
        "volcano": "volcanoes volcanic craters mountains",
        "karst": "limestone cliffs",
        "skerries": "skerry rocks islets",
    },
    "outline": {
        "island": "islands isles coasts seas oceans",
        "archipelago": "archipelagos islands isles seas oceans",
        "coast": "coasts coastlines shores seas oceans",
    },
    "view": {"map": "maps", "contour": "maps contours topographic"},
    "framing": {"aerial": "aerial", "block": "blocks models dioramas"},
    "palette": {"antique": "antique old fantasy"},
}
# For pictures that show the ground's cover.
WORDS_FOR_CLIMATES = {
    "temperate": "temperate forests woods trees",
    "alpine": "forests woods trees",
    "arid": "arid deserts sand",
    "tropical": "tropical jungles rainforests forests trees",
    "arctic": "arctic tundra",
}
MOUNTAIN_M = 1000
SNOWY_SUMMIT_M = {"temperate": 1900, "alpine": 1050, "arctic": 620}
SUNRISE_HOUR, SUNSET_HOUR = 6.8, 17.2
MORNING_HOUR = 10
MISTY, CLOUDY = 0.15, 0.6


def orientation_of(recipe: Recipe) -> str:
    if recipe.view == "scene":
        return recipe.aspect if recipe.aspect in ORIENTATION.options else "wide"
    is_from_above = "direction" not in recipe.settings
    return "square" if is_from_above and recipe.shape == "square" else "wide"


def keywords_of(recipe: Recipe) -> str:
    settings = recipe.settings
    words = [METHOD.describe(recipe.method).partition(":")[0], orientation_of(recipe)]
    words += [SETTINGS[n].describe(settings[n]) for n in ("view", "landform") if n in settings]
    if recipe.view == "clouds":
        return " ".join([*words, "sky"])
    words += [table.get(str(settings.get(name)), "") for name, table in WORDS_FOR_CHOICES.items()]
    shows_cover = settings.get("palette", "atlas") == "atlas"
    hour, is_outdoors = float(settings.get("hour", 12)), "mist" in settings
    rules = {
        "mountains": recipe.summit >= MOUNTAIN_M,
        WORDS_FOR_CLIMATES[recipe.climate]: shows_cover,
        "snow": shows_cover and recipe.summit >= SNOWY_SUMMIT_M.get(recipe.climate, float("inf")),
        "sunrise dawn": is_outdoors and hour <= SUNRISE_HOUR,
        "morning": is_outdoors and hour <= MORNING_HOUR,
        "sunset dusk evening": is_outdoors and hour >= SUNSET_HOUR,
        "misty foggy": is_outdoors and recipe.mist >= MISTY,
        "cloudy clouds overcast": is_outdoors and recipe.cloudiness >= CLOUDY,
    }
    return " ".join(words + [text for text, applies in rules.items() if applies])
