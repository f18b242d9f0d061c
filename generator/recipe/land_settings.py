"""Every method's settings, in the order that links list them. `when` names who takes each."""

from functools import partial

from generator.ground.climates import CLIMATES
from generator.recipe.closeups import DoesNotFit
from generator.recipe.heightmaps import LARGEST_SIZE, own_size
from generator.recipe.landforms import LANDFORMS, by_landform, landforms_of, suitable_summit_m
from generator.recipe.methods import GROWN, METHODS, SCALE_FREE
from generator.recipe.setting import (
    Choice,
    Computed,
    Default,
    DependsOn,
    Number,
    Scope,
    Setting,
    Values,
    spell,
)
from generator.recipe.shapes import DEPTH_SHARES
from generator.recipe.sketch.setting import has_drawn_land

choice = partial(Choice, scope=Scope.LAND)
kind = partial(choice, group="Character")
character = partial(Number, scope=Scope.LAND, group="Character")
shaping = partial(Number, scope=Scope.LAND, group="Sea and shaping")
scale = partial(Number, scope=Scope.LAND, group="Scale")

METHOD = choice(
    name="method",
    label="Method",
    help="How the land is made.",
    group="Method",
    default="earthlike",
    options={name: method.label for name, method in METHODS.items()},
)

ERODED = {"method": ("world", "earthlike")}
UNSCALED = {"method": SCALE_FREE}
FROM_A_SEED = {"method": GROWN}
OWN_COAST = Computed(lambda earlier: not has_drawn_land(earlier), "the sketch draws no land")
CONTINENT = {"method": ("continent",)}
GRADIENT_NOISE = {"method": ("gradient-noise",)}


def landform_default(
    setting: str, otherwise: Default, earthlike: Default | None = None
) -> DependsOn:
    scaled = earthlike or by_landform(setting, "earthlike", otherwise)
    return DependsOn("method", {"earthlike": scaled}, by_landform(setting, "world", otherwise))


LAND_SETTINGS: tuple[Setting, ...] = (
    kind(
        name="landform",
        label="Landform",
        help="The kind of country. Each has its own scale, outline and climate to start from.",
        options={name: form.label for name, form in LANDFORMS.items()},
        default="alpine", when=ERODED, narrowed={"world": {"options": landforms_of("world")}},
    ),
    kind(
        name="outline",
        label="Outline",
        help="Where the land meets the sea.",
        options={
            "none": "None", "island": "Island", "archipelago": "Archipelago",
            "coast": "Coast on one side",
        },
        default=DependsOn("method", {"continent": "island"}, landform_default("outline", "none")),
        when=FROM_A_SEED, only_if=OWN_COAST,
    ),
    Choice(
        name="climate",
        label="Climate",
        help="Decides where sand, grass, forest, rock and snow lie. The heights stay the same.",
        group="Character",
        scope=Scope.COVER, unless=CONTINENT,
        options={name: name.capitalize() for name in CLIMATES},
        default=landform_default(
            "climate",
            DependsOn(
                "method",
                {"spline-noise": "tropical", "world": "temperate", "imported": "temperate"},
                "alpine",
            ),
            by_landform("climate", "earthlike", "temperate"),
        ),
    ),
    character(
        name="age",
        label="Age",
        help="Young land is sharp, with narrow valleys. Old land is rounded, with wide plains.",
        low=0, high=1, step=0.01, default=0.4, when=ERODED,
    ),
    character(
        name="rainfall",
        label="Rainfall",
        help="More rain cuts more gullies, and feeds more and wider rivers.",
        low=100, high=4000, step=50, default=landform_default("rainfall", 1400), unit="mm",
        when={"method": (*ERODED["method"], "imported")},
    ),
    character(
        name="ruggedness",
        label="Ruggedness",
        help="How broken and steep the rock is.",
        low=0, high=1, step=0.01, default=0.5, when=ERODED,
    ),
    kind(
        name="style",
        label="Style",
        help="Ridged folds each octave into crests; billowy folds it into rounded lumps.",
        options={"smooth": "Smooth", "ridged": "Ridged", "billowy": "Billowy"}, default="smooth",
        when=GRADIENT_NOISE,
    ),
    character(
        name="frequency",
        label="Frequency",
        help="About how many of the largest hills fit across the land.",
        low=1, high=16, step=0.5, default=3, when=GRADIENT_NOISE,
    ),
    character(
        name="octaves",
        label="Octaves",
        help="Layers of noise, each with features half the size of the last.",
        low=1, high=12, step=1, counts=True, default=8, when=GRADIENT_NOISE,
    ),
    character(
        name="gain",
        label="Gain",
        help="Each octave's height compared with the one before. Higher is rougher.",
        low=0.2, high=0.8, step=0.01, default=0.48, when=GRADIENT_NOISE,
    ),
    character(
        name="warp",
        label="Warp",
        help="Pushes the noise about with other noise, into folds and swirls. 0 is off.",
        low=0, high=1, step=0.01, default=0, when=GRADIENT_NOISE,
    ),
    character(
        name="peaks",
        label="Start grid",
        help="Cells across the first grid. More cells give more, smaller hills.",
        low=3, high=32, step=1, counts=True, default=7, unit="cells",
        when={"method": ("subdivision",)},
    ),
    character(
        name="erosion",
        label="Erosion",
        help="How fast the noise fades from round to round. 1 is all spikes, 1.7 to 2 a rocky "
        "coast, 4 to 5 smooth hills.",
        low=1, high=8, step=0.05, default=2,
        when={"method": ("subdivision",)},
    ),
    character(
        name="foreground",
        label="Low foreground",
        help="Lowers the southern edge, so that the view seldom starts inside a mountain.",
        low=0, high=4, step=0.1, default=0,
        when={"method": ("subdivision",)},
    ),
    character(
        name="hurst",
        label="Smoothness",
        help="The Hurst exponent: small is jagged, large is smooth. The surface's fractal "
        "dimension is 3 minus this.",
        low=0.01, high=0.99, step=0.01, default=DependsOn("method", {"midpoint": 0.9}, 0.8),
        when={"method": ("midpoint", "diamond-square")},
    ),
    kind(
        name="seams",
        label="Seams",
        help="The classic method leaves cliffs where its squares meet.",
        options={"cliffs": "Classic cliffs", "mended": "Mended"}, default="cliffs",
        when={"method": ("midpoint",)},
    ),
    character(
        name="cells",
        label="Field",
        help="Cells across the noise field. More cells give more, smaller islands or clouds.",
        low=8, high=1000, step=1, counts=True, default=200, unit="cells",
        when={"method": ("spline-noise",)},
    ),
    character(
        name="sharpness",
        label="Sharpness",
        help="Higher values give steeper shores and flatter tops, or harder edges to clouds.",
        low=0.01, high=1, step=0.01, default=0.1,
        when={"method": ("spline-noise",)},
    ),
    shaping(
        name="water",
        label="Sea",
        help="The share of the area that lies under the sea. “natural” keeps the method's own "
        "sea level.",
        low=0, high=0.95, step=0.01, word="natural", is_share=True,
        when=FROM_A_SEED, unless=CONTINENT, only_if=OWN_COAST,
        default=DependsOn(
            "method",
            {"spline-noise": "natural", "world": "natural", "earthlike": "natural"},
            DependsOn("outline", {"island": 0.62, "archipelago": 0.72}, 0.35),
        ),
    ),
    shaping(
        name="density",
        label="Density threshold",
        help="Only noise above this shows, so raising it gives less land or cloud.",
        low=-20, high=20, step=0.1, default=0.5,
        when={"method": ("spline-noise",), "water": ("natural",)},
    ),
    shaping(
        name="smoothing",
        label="Smoothing",
        help="Averages the heights over a window this wide. 1 is off, 3 is the classic filter.",
        low=1, high=15, step=1, counts=True, default=1, unit="points", when=UNSCALED,
    ),
    shaping(
        name="steepness",
        label="Steepness",
        help="Above 1, shores grow gentler and peaks steeper. 1 is off.",
        low=0.5, high=4, step=0.05, default=1, when=UNSCALED,
    ),
    shaping(
        name="weathering",
        label="Weathering",
        help="Lets rain loose on the finished land: it cuts valleys, and leaves rivers and lakes. "
        "0 is off.",
        low=0, high=1, step=0.01, default=0, when={"method": (*SCALE_FREE, "imported")},
    ),
    scale(
        name="extent",
        label="Extent",
        help="The distance from the western edge to the eastern.",
        low=1, high=5000, step=0.5, unit="km", when=FROM_A_SEED,
        narrowed={"earthlike": {"low": 2, "high": 400}, "continent": {"low": 200}}
        | {method: {"high": 100} for method in SCALE_FREE},
        default=DependsOn("method", {"continent": 3000}, landform_default("extent", 12)),
    ),
    scale(
        name="latitude_north",
        label="Latitude in the north",
        help="At the northern border. It is negative south of the equator.",
        low=-90, high=90, step=0.5, unit="°", default=62, when=CONTINENT,
    ),
    scale(
        name="latitude_south",
        label="Latitude in the south",
        help="At the southern border. A wider span of latitudes gives more climates.",
        low=-90, high=90, step=0.5, unit="°", when=CONTINENT,
        default=Computed(
            lambda earlier: max(float(earlier.get("latitude_north", 62)) - 44, -90),
            "44° south of the northern border",
        ),
    ),
    scale(
        name="summit",
        label="Highest peak",
        help="About how far the land rises above the sea. What is drawn has heights of its own.",
        low=10, high=9000, step=10, unit="m", when=FROM_A_SEED, unless=CONTINENT,
        default=landform_default(
            "summit",
            DependsOn("method", {"spline-noise": 500}, 1400),
            Computed(suitable_summit_m, "one that suits the landform, extent, sea and sketch"),
        ),
    ),
    choice(
        name="shape",
        label="Shape",
        help="The land's width compared with its depth from north to south.",
        group="Scale",
        options={name: name.replace("x", " : ").capitalize() for name in DEPTH_SHARES},
        default="square", when=FROM_A_SEED,
    ),
    scale(
        name="size",
        label="Grid size",
        help="Points along the longer side. A larger grid is the same land in more detail.",
        low=17, high=LARGEST_SIZE, step=1, counts=True, unit="points",
        default=DependsOn("method", {"imported": Computed(own_size, "the file's own")}, 1025),
        narrowed={method: {"high": 4097} for method in SCALE_FREE},
    ),
)  # fmt: skip


def check_latitudes(settings: Values) -> None:
    if float(settings.get("latitude_south", 0)) > float(north := settings.get("latitude_north", 0)):
        raise DoesNotFit(
            "latitude_south",
            f"The southern border cannot lie north of the northern one, so latitude_south can be "
            f"at most {spell(north)}. Latitudes south of the equator are negative.",
            float(north),
            "the southern border cannot lie north of the northern one",
        )
