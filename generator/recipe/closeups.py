"""A close-up: a square window on a land that has a true scale."""

from functools import partial
from typing import NamedTuple

from generator.recipe.errors import RecipeError
from generator.recipe.heightmaps import shape_in
from generator.recipe.methods import GROWN, TO_SCALE
from generator.recipe.setting import Number, Scope, Setting, Values, spell
from generator.recipe.shapes import DEPTH_SHARES

WHOLE = "whole"
LEAST_SPACING_M = 0.45

kilometres = partial(
    Number, scope=Scope.LAND, group="Close-up", high=50_000, step=0.001, unit="km",
    when={"method": TO_SCALE},
    narrowed={name: {"high": 5000 if name == "continent" else 400} for name in GROWN},
)  # fmt: skip

CLOSEUP_SETTINGS: tuple[Setting, ...] = (
    kilometres(
        name="closeup",
        label="Close-up",
        help="The width of a square window on the land, in all the detail that its grid can hold.",
        low=0.01, word=WHOLE, default=WHOLE,
    ),
    kilometres(
        name="closeup_east",
        label="Window, from the west",
        help="From the land's western edge to the window's.",
        low=0, default=0, unless={"closeup": (WHOLE,)},
    ),
    kilometres(
        name="closeup_south",
        label="Window, from the north",
        help="From the land's northern edge to the window's.",
        low=0, default=0, unless={"closeup": (WHOLE,)},
    ),
)  # fmt: skip


class DoesNotFit(RecipeError):
    """A window or its grid is too large. `most` is the value that would just fit."""

    def __init__(self, name: str, message: str, most: float = 0, reason: str = "") -> None:
        super().__init__(name, message)
        self.most, self.reason = most, reason


class Window(NamedTuple):
    """A window in whole metres, so that its eastern edge is exactly the next one's western."""

    east_m: int
    south_m: int
    width_m: int


def window_of(settings: Values) -> Window:
    """The window that the settings show. The whole land's is as wide as the land."""
    if settings.get("closeup", WHOLE) == WHOLE:
        return Window(0, 0, land_size_m(settings)[0])
    names = "closeup_east", "closeup_south", "closeup"
    return Window(*(round(1000 * float(settings[name])) for name in names))


def land_size_m(settings: Values) -> tuple[int, int]:
    """The whole metres from west to east, and from north to south."""
    if "heightmap" in settings:
        rows, columns = shape_in(settings["heightmap"])
        width_m, depth_m = (
            max(int((side - 1) * float(settings["spacing"]) + 1e-6), 1) for side in (columns, rows)
        )
        return width_m, depth_m
    width_m = round(1000 * float(settings["extent"]))
    return width_m, int(width_m * DEPTH_SHARES[str(settings["shape"])])


def check_closeup(settings: Values) -> None:
    if "closeup" not in settings or ("heightmap" in settings and settings["closeup"] == WHOLE):
        return
    window, (width_m, depth_m) = window_of(settings), land_size_m(settings)
    across = f"{spell(window.width_m / 1000)} km"
    if settings["closeup"] != WHOLE:
        if window.width_m > min(width_m, depth_m):
            raise DoesNotFit(
                "closeup",
                f"A close-up of {across} does not fit in this land. "
                f"The closeup can be at most {spell(min(width_m, depth_m) / 1000)} km.",
                min(width_m, depth_m) / 1000,
                f"a window of {across} does not fit in this land",
            )
        for name, start_m, room_m, edge in (
            ("closeup_east", window.east_m, width_m, "eastern"),
            ("closeup_south", window.south_m, depth_m, "southern"),
        ):
            if start_m + window.width_m > room_m:
                raise DoesNotFit(
                    name,
                    f"The window runs past the land's {edge} border. For a close-up of {across}, "
                    f"{name} can be at most {spell((room_m - window.width_m) / 1000)} km.",
                    (room_m - window.width_m) / 1000,
                    f"the window would run past the {edge} border",
                )
    most_size = int(window.width_m / LEAST_SPACING_M + 1e-9) + 1
    if int(settings["size"]) > most_size:
        raise DoesNotFit(
            "size",
            f"Points cannot be closer than {LEAST_SPACING_M} m, so across {across} the size can "
            f"be at most {most_size}, not {settings['size']}. Lower it, or show more ground.",
            most_size,
            f"points cannot be closer than {LEAST_SPACING_M} m",
        )
