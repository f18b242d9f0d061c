"""The settings that decide the picture, in the order that links list them."""

from functools import partial

from generator.recipe.methods import TO_SCALE
from generator.recipe.notations import read_bearing, read_clock, write_clock
from generator.recipe.setting import Choice, Computed, DependsOn, Number, Scope, Setting, Values
from generator.recipe.views import VIEWS, views_where

number = partial(Number, scope=Scope.LOOK)
choice = partial(Choice, scope=Scope.LOOK)
picture = partial(choice, group="Picture")
light = partial(choice, group="Light")

SCENE = views_where(lambda view: view.has_camera)
OUTDOORS = {**SCENE, "framing": ("vista", "aerial")}
IN_PERSPECTIVE = views_where(lambda view: view.in_perspective)
share = partial(number, group="Light", low=0, high=1, step=0.01, is_share=True, when=OUTDOORS)
camera = partial(number, group="Camera", word="auto", default="auto", when=SCENE)
NOT_STANDING = Computed(lambda earlier: not is_standing(earlier), "there is no standpoint")
aimed = partial(camera, only_if=NOT_STANDING)
standpoint = partial(camera, low=-500, high=50_000, step=0.001, unit="km", when=OUTDOORS)
PLACING = (
    "stand_east", "stand_south", "eye_height", "direction", "tilt", "altitude", "distance",
    "aim_east", "aim_south", "lens", "clearing",
)  # fmt: skip
PLACED = ("direction", "tilt", "lens")  # a camera that has all of these was fitted to one land
TRUE_SUN = "true"
SHOTS = {
    "vista": "Peaks across water or low ground",
    "lake": "Across a lake",
    "valley": "Up a valley",
    "ridges": "From a summit",
    "coast": "Along the coast",
    "meadow": "From the grass",
    "face": "A long lens on one face",
    "overhead": "Straight down",
    "waterfall": "Before a waterfall",
}


def is_standing(settings: Values) -> bool:
    return any(settings.get(name, "auto") != "auto" for name in ("stand_east", "stand_south"))


def default_sun(settings: Values) -> str:
    is_placed = is_standing(settings) or settings.get("method") == "continent"
    return TRUE_SUN if is_placed and settings.get("framing") != "block" else "auto"


def with_sun_for_lighting(given: Values) -> Values:
    """Whoever asks for light from ahead or behind wants a sun that follows the camera."""
    return {"sun": "auto", **given} if given.get("lighting", "side") != "side" else given


LOOK_SETTINGS: tuple[Setting, ...] = (
    picture(
        name="view",
        label="View",
        help="How the land is drawn.",
        options={name: view.label for name, view in VIEWS.items()},
        default=DependsOn("method", {"continent": "map"}, "scene"),
    ),
    picture(
        name="palette",
        label="Palette",
        help="The colours of land and sea.",
        options={
            "atlas": "Atlas", "political": "Political", "climate": "Climate",
            "antique": "Antique ink", "landscape": "Landscape", "copper": "Copper", "grey": "Grey",
        },
        default=DependsOn(
            "view",
            {"map": DependsOn("method", dict.fromkeys(("world", *TO_SCALE), "atlas"), "landscape")},
            "landscape",
        ),
        when=views_where(lambda view: view.has_palette),
    ),
    picture(
        name="contours",
        label="Contours",
        help="Lines of equal height, with every fifth drawn heavier.",
        options={"off": "Off", "on": "On"}, default="off",
        when={"view": ("map",)},
    ),
    number(
        name="width",
        label="Picture width",
        help="The picture's width. Its height follows from the view.",
        group="Picture",
        low=64, high=7680, step=1, counts=True, default=1920, unit="px",
    ),
    picture(
        name="aspect",
        label="Format",
        help="The picture's width compared with its height.",
        options={
            "16:9": "16 : 9", "21:9": "21 : 9", "square": "Square", "portrait": "Phone portrait",
            "panorama": "360° panorama",
        },
        default="16:9", when=SCENE,
    ),
    number(
        name="height",
        label="Picture height",
        help="An exact height, in place of the format's. The camera composes for that shape.",
        group="Picture",
        low=64, high=7680, step=1, counts=True, word="auto", default="auto", unit="px",
        when=SCENE, unless={"aspect": ("panorama",)},
    ),
    choice(
        name="framing",
        label="Framing",
        help="From among the mountains, from high above them, or as a model cut from the Earth.",
        group="Camera",
        options={"vista": "Low vista", "aerial": "Aerial view", "block": "Cut block"},
        default="vista", when=SCENE,
    ),
    standpoint(
        name="stand_east",
        label="Standpoint, from the west",
        help="Puts the camera at a place on the map: so far from the whole land's western edge.",
    ),
    standpoint(
        name="stand_south",
        label="Standpoint, from the north",
        help="And so far from its northern edge.",
    ),
    number(
        name="eye_height",
        label="Eye height",
        help="The camera's height above the ground or the water at its standpoint.",
        group="Camera",
        low=0.5, high=20_000, step=0.1, default=1.7, unit="m",
        only_if=Computed(is_standing, "there is a standpoint"),
    ),
    choice(
        name="clearing",
        label="Clearing",
        help="Whether trees are felled to open the view of a camera near the ground.",
        group="Camera",
        options={"auto": "For a composed picture", "off": "Every tree stays"}, default="auto",
        only_if=Computed(is_standing, "there is a standpoint"),
    ),
    choice(
        name="shot",
        label="Shot",
        help="The kind of picture that the automatic camera looks for.",
        group="Camera",
        options={"auto": "One that suits the land", **SHOTS}, default="auto",
        when={"method": TO_SCALE, "framing": ("vista",)},
    ),
    camera(
        name="direction",
        label="Direction",
        help="The compass bearing that the camera looks along: 0 is north, 90 is east.",
        low=0, high=359, step=1, unit="°", notation=read_bearing, when=IN_PERSPECTIVE,
    ),
    camera(
        name="tilt",
        label="Tilt",
        help="How steeply the camera looks down. Below 0 it looks up.",
        low=-60, high=90, step=0.1, unit="°", when=IN_PERSPECTIVE,
    ),
    aimed(
        name="altitude",
        label="Height",
        help="The camera's height above the sea. It is lifted clear of any hill that is higher.",
        low=-500, high=500000, step=1, unit="m",
    ),
    aimed(
        name="distance",
        label="Distance",
        help="How far the camera stands back, on the map, from the point that it aims at.",
        low=0, high=1000, step=0.01, unit="km",
    ),
    aimed(
        name="aim_east",
        label="Aim, west to east",
        help="The point that the camera aims at: 0 is the western edge, 1 the eastern.",
        low=0, high=1, step=0.001,
    ),
    aimed(
        name="aim_south",
        label="Aim, north to south",
        help="The point that the camera aims at: 0 is the northern edge, 1 the southern.",
        low=0, high=1, step=0.001,
    ),
    camera(
        name="lens",
        label="Lens",
        help="The focal length, as on a full-frame camera: 20 is wide, 100 brings peaks close.",
        low=14, high=300, step=1, unit="mm",
    ),
    number(
        name="hour",
        label="Time of day",
        help="Solar time: the sun is highest at 12. The blue hour follows sunset, and then night.",
        group="Light",
        low=0, high=24, step=0.05, unit="h", notation=read_clock, written=write_clock,
        when=SCENE,
        default=DependsOn("method", dict.fromkeys(TO_SCALE, 16.8), 16.5),
    ),
    number(
        name="sun",
        label="Sun's bearing",
        help="“true” follows the hour, the season and the latitude. “auto” suits the camera. A "
        "number puts the sun, or at night the moon, on that bearing: 90 is east, 270 is west.",
        group="Light",
        low=0, high=359, step=1, word="auto", other_word=TRUE_SUN, unit="°", notation=read_bearing,
        default=Computed(
            default_sun, "true with a standpoint or on a continent, outdoors; otherwise auto"
        ),
        unspelt="auto", narrowed={"continent": {"unspelt": None}},
        when=SCENE,
    ),
    light(
        name="lighting",
        label="Light",
        help="Where the sun or the moon stands, as the camera sees it.",
        options={"side": "From the side", "ahead": "Into the light", "behind": "From behind"},
        default="side", when={**OUTDOORS, "sun": ("auto",)},
    ),
    light(
        name="season",
        label="Season",
        help="Moves the snow line, turns the leaves and freezes the lakes, as the climate allows.",
        options={name: name.capitalize() for name in ("spring", "summer", "autumn", "winter")},
        default="summer", when=SCENE,
    ),
    light(
        name="weather",
        label="Weather",
        help="What the clouds are doing.",
        options={
            "fair": "Fair", "peak-cloud": "Cloud round the peaks", "cloud-sea": "A sea of cloud",
            "storm": "Storm",
        },
        default="fair", when=OUTDOORS,
    ),
    share(
        name="cloudiness",
        label="Cloud cover",
        help="From a clear sky to an overcast one.",
        default=DependsOn("weather", {"storm": 0.85, "cloud-sea": 0.1, "peak-cloud": 0.15}, 0.3),
    ),
    share(
        name="softness",
        label="Cloud softness",
        help="From crisp heaps of cumulus to soft, hazy ones.",
        default=0.3,
    ),
    share(
        name="haze",
        label="Haze",
        help="How quickly the distance fades to blue.",
        default=0.35,
    ),
    share(
        name="mist",
        label="Valley mist",
        help="Banks of mist that lie low, on the water and in the valleys.",
        default=0,
    ),
)  # fmt: skip
