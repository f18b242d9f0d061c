"""The settings of `imported`: which heightmap, and its scale."""

import re
from dataclasses import dataclass
from functools import partial

from generator.arrays import Shape
from generator.recipe.setting import Choice, Number, Scope, Setting, Value, Values

LEAST_SIDE, LONGEST_SIDE, MOST_POINTS = 17, 21_601, 120_000_000
MOST_ELONGATION = 32  # the longer side over the shorter
LARGEST_SIZE = 8193
LEAST_CELL_M, LARGEST_CELL_M = 0.05, 500_000
LOWEST_M, HIGHEST_M = -12_000, 30_000  # enough for Mars
NAME = re.compile(r"([1-9][0-9]{1,4})x([1-9][0-9]{1,4})-[0-9a-f]{32}")
SCALE_SETTINGS = ("spacing", "lowest", "highest", "sea_level")
AS_IN_FILE, NO_HEIGHTMAP, NOWHERE = "file", "none", "none"
SEAS = {
    "all": "All low ground",
    "auto": "Where the sea reaches",
    "border": "Low ground that joins the border",
    "none": "No sea",
}
IMPORTED = {"method": ("imported",)}


def shape_fault(rows: int, columns: int) -> str:
    """Why a grid of this shape cannot be brought, or nothing."""
    shorter, longer = sorted((rows, columns))
    size = f"{columns:,} × {rows:,} points"
    if shorter < LEAST_SIDE:
        return f"It has only {size}, and a heightmap needs at least {LEAST_SIDE} a side."
    if longer > LONGEST_SIDE or rows * columns > MOST_POINTS:
        return (
            f"It has {size}. The limit is {MOST_POINTS // 10**6} million points, and "
            f"{LONGEST_SIDE:,} a side."
        )
    if longer > MOST_ELONGATION * shorter:
        return f"It has {size}, and one side can be at most {MOST_ELONGATION} times the other."
    return ""


def shape_in(name: Value) -> Shape:
    """A heightmap's name holds its size, so a link can be checked without the file."""
    match = NAME.fullmatch(str(name))
    return (int(match[2]), int(match[1])) if match else (LEAST_SIDE, LEAST_SIDE)


def own_size(earlier: Values) -> int:
    return min(max(shape_in(earlier.get("heightmap", ""))), LARGEST_SIZE)


@dataclass(frozen=True, kw_only=True)
class HeightmapName(Setting):
    @property
    def allowed(self) -> str:
        return "the name that Skerry gave to a heightmap: its columns, its rows and its hash"

    def clean(self, typed: object) -> Value:
        name = typed.strip().lower() if isinstance(typed, str) else ""
        if name == NO_HEIGHTMAP or (NAME.fullmatch(name) and not shape_fault(*shape_in(name))):
            return name
        raise self.refusal(typed)

    def describe(self, value: Value) -> str:
        rows, columns = shape_in(value)
        return f"{columns:,} × {rows:,} points"


scale = partial(Number, scope=Scope.LAND, group="Heightmap", unit="m", when=IMPORTED)
height = partial(scale, low=LOWEST_M, high=HIGHEST_M, step=0.01)

HEIGHTMAP_SETTINGS: tuple[Setting, ...] = (
    HeightmapName(
        name="heightmap",
        label="Heightmap",
        help="The file, known by a hash of its heights and of its place on Earth.",
        group="Heightmap",
        scope=Scope.LAND, default=NO_HEIGHTMAP, when=IMPORTED,
    ),
    scale(
        name="spacing",
        label="Cell size",
        help="The distance between two neighbouring points of the file.",
        low=LEAST_CELL_M, high=LARGEST_CELL_M, step=0.000001, default=30,
    ),
    height(
        name="lowest",
        label="Lowest point",
        help="The height of the file's lowest value. “file” takes that value as metres.",
        word=AS_IN_FILE, default=AS_IN_FILE,
    ),
    height(
        name="highest",
        label="Highest point",
        help="The height of the file's highest value. “file” takes that value as metres.",
        word=AS_IN_FILE, default=AS_IN_FILE,
    ),
    height(
        name="sea_level",
        label="Sea level",
        help="Ground at or below this height is sea, and the land's heights count from it.",
        default=0,
    ),
    Choice(
        name="sea",
        label="What is sea",
        help="Which ground at or below sea level is sea. The rest is dry, like a polder. "
        "“auto” judges by the ground's shape, but floods all of it if sea level is not 0.",
        options=SEAS,
        group="Heightmap",
        scope=Scope.LAND, default="all", when=IMPORTED,
    ),
    Number(
        name="latitude",
        label="Latitude",
        help="Sets the snow line and the tree line. With “none”, they rise with the summit.",
        group="Heightmap",
        low=-90, high=90, step=0.1, unit="°", word=NOWHERE, default=NOWHERE,
        scope=Scope.COVER, when=IMPORTED,
    ),
)  # fmt: skip
