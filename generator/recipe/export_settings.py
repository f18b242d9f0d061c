"""The settings that change only a downloaded file, in the order that links list them."""

from functools import partial

from generator.recipe.setting import Choice, Number, Scope, Setting

number = partial(Number, scope=Scope.EXPORT, group="Files")
choice = partial(Choice, scope=Scope.EXPORT, group="Files")

EXPORT_SETTINGS: tuple[Setting, ...] = (
    choice(
        name="tiles",
        label="Tiles",
        help="Cuts the maps in a game engine's zip into this many tiles a side. They share their "
        "edges. Every other file is one piece.",
        options={"1": "One piece", "2": "2 × 2", "4": "4 × 4"}, default="1",
    ),
    number(
        name="print_width",
        label="Print width",
        help="The printed model's length along its longer side.",
        low=10, high=1000, step=0.1, default=150, unit="mm",
    ),
    number(
        name="print_base",
        label="Base thickness",
        help="The thickness of the print under its lowest point.",
        low=0.4, high=50, step=0.1, default=3, unit="mm",
    ),
    number(
        name="print_exaggeration",
        label="Exaggeration",
        help="Stretches the print's heights. 1 is true to scale.",
        low=0.1, high=20, step=0.1, default=1, unit="×",
    ),
    choice(
        name="print_water",
        label="Sea and lakes",
        help="Drained prints the ground under the water. Level prints the water's surface.",
        options={"drained": "Drained", "level": "Level"}, default="drained",
    ),
    number(
        name="sea_depth",
        label="Deepest sea",
        help="Raises a deeper sea floor smoothly to this depth, in prints, models, engines' zips "
        "and the 16-bit heightmap. The land and its coast stay as they are.",
        low=1, high=10000, step=1, word="natural", default="natural", unit="m",
    ),
)  # fmt: skip
