"""What a recipe shows, in the words that people search and filter by."""

from generator import Recipe
from generator.ground.climates import CLIMATES
from generator.recipe.catalogue import SETTINGS
from generator.recipe.daytime import hour_by_its_light
from generator.recipe.land_settings import METHOD
from generator.recipe.landforms import LANDFORMS
from generator.recipe.setting import Choice, Scope
from generator.recipe.sketch.setting import strokes_of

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
    "outline": {
        "island": "islands isles coasts seas oceans",
        "archipelago": "archipelagos islands isles seas oceans",
        "coast": "coasts coastlines shores seas oceans",
    },
    "framing": {"aerial": "aerial", "block": "blocks models dioramas"},
    "season": {"spring": "spring", "autumn": "autumn fall", "winter": "winter snow ice"},
    "weather": {"peak-cloud": "clouds", "cloud-sea": "clouds inversions", "storm": "storms rain"},
    "shot": {"lake": "lakes reflections", "coast": "cliffs coasts", "meadow": "meadows grass"},
    "aspect": {"panorama": "panoramas 360"},
    "palette": {"antique": "antique old fantasy"},
}
SQUARISH = 1.1
MOUNTAIN_M = 1000
SUNRISE_HOUR, SUNSET_HOUR = 6.8, 17.2
DAWN_HOUR, MORNING_HOUR, DUSK_HOUR = 5.35, 10, 18.65
MISTY, CLOUDY = 0.15, 0.6


def _orientation(height_share: float) -> str:
    if height_share < 1 / SQUARISH:
        return "wide"
    return "portrait" if height_share > SQUARISH else "square"


def orientation_of(recipe: Recipe) -> str:
    if recipe.view_traits.has_camera:
        return _orientation(recipe.height_share)
    is_from_above = not recipe.view_traits.in_perspective
    return _orientation(recipe.depth_share) if is_from_above else "wide"


def keywords_of(recipe: Recipe) -> str:
    settings, view = recipe.settings, recipe.view_traits
    climate = CLIMATES[str(settings.get("climate", "temperate"))]
    words = [METHOD.describe(recipe.method).partition(":")[0], orientation_of(recipe)]
    words += [SETTINGS[n].describe(settings[n]) for n in ("view", "landform") if n in settings]
    words.append(view.keywords)
    if not view.shows_land:
        return " ".join(words)
    if "landform" in settings:
        words.append(LANDFORMS[recipe.landform].keywords)
    words += [table.get(str(settings.get(name)), "") for name, table in WORDS_FOR_CHOICES.items()]
    is_outdoors = recipe.is_outdoors
    hour = hour_by_its_light(recipe) if is_outdoors else 12
    tops_m = [settings.get("summit", 0), *(stroke.height_m for stroke in strokes_of(settings))]
    summit_m = max(map(float, tops_m))
    rules = {
        "drawn drawings sketches": bool(strokes_of(settings)),
        "worlds atlas mountains deserts rivers": "latitude_north" in settings,
        "towns roads names": recipe.shows("towns") and recipe.towns > 0,
        "hexes hex grid": recipe.shows("grid") and recipe.grid == "hex",
        "seas coasts": "outline" not in settings and float(settings.get("water", 0)) > 0,
        "mountains": summit_m >= MOUNTAIN_M,
        climate.keywords: recipe.shows_cover,
        "snow": recipe.shows_cover and summit_m >= climate.zones.snow_line_m,
        "sunrise dawn": is_outdoors and DAWN_HOUR <= hour <= SUNRISE_HOUR,
        "morning": is_outdoors and DAWN_HOUR <= hour <= MORNING_HOUR,
        "sunset dusk evening": is_outdoors and SUNSET_HOUR <= hour <= DUSK_HOUR,
        "night moonlight stars": is_outdoors and not DAWN_HOUR <= hour <= DUSK_HOUR,
        "misty foggy": is_outdoors and recipe.mist >= MISTY,
        "cloudy clouds overcast": is_outdoors and recipe.cloudiness >= CLOUDY,
    }
    return " ".join(words + [text for text, applies in rules.items() if applies])
