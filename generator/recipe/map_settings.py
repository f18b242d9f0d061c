"""The settings of places and of a map's lettering. They apply in any view, for the files' sake."""

from functools import partial

from generator.recipe.place_edits import NO_EDITS, PlaceEdits
from generator.recipe.setting import Choice, Computed, Number, Scope, Setting, Values
from generator.recipe.sketch.setting import Sketch
from generator.recipe.text import Text

MAP_GROUP = "Places and grid"
OWN_WORDS = ("title", "places")  # the settings that can hold anything that someone typed
METRES_IN = {"km": 1000.0, "miles": 1609.344}

switch = partial(Choice, scope=Scope.MAP, group=MAP_GROUP, options={"off": "Off", "on": "On"})
GRIDDED = {"grid": ("hex", "square")}


def _if_settled(earlier: Values) -> str:
    is_settled = earlier.get("towns") or earlier.get("realms")
    return "on" if is_settled or earlier.get("places", NO_EDITS) != NO_EDITS else "off"


def _if_keyed(earlier: Values) -> str:
    return "on" if earlier.get("palette") == "climate" else _if_settled(earlier)


def _has_rules(earlier: Values) -> bool:
    return not isinstance(earlier.get("closeup", ""), str) or earlier["places"] != NO_EDITS


PRESENT = "present"
IF_SETTLED = Computed(_if_settled, "on if there are towns, realms or changes to places")
IF_KEYED = Computed(_if_keyed, f"{IF_SETTLED.description}, or the palette is climate")

MAP_SETTINGS: tuple[Setting, ...] = (
    Number(
        name="towns",
        label="Towns",
        help="How many cities, towns and villages there are. Roads and ferries join them.",
        scope=Scope.PLACES, group=MAP_GROUP,
        low=0, high=60, step=1, counts=True, default=0,
    ),
    Number(
        name="realms",
        label="Realms",
        help="How many countries share the land. Each has a capital, and names in its own style.",
        scope=Scope.PLACES, group=MAP_GROUP,
        low=0, high=24, step=1, counts=True, default=0,
    ),
    Text(
        name="title",
        label="Map title",
        help="It is lettered on the map.",
        scope=Scope.PLACES, group=MAP_GROUP, longest=80, default="",
    ),
    Choice(
        name="name_style",
        label="Names",
        help="The language that the made-up names sound like. Realms after the first have others.",
        scope=Scope.PLACES, group=MAP_GROUP, default="english",
        options={
            "english": "English", "norse": "Norse", "gaelic": "Gaelic", "latin": "Mediterranean",
            "desert": "Desert", "ocean": "South Seas",
        },
    ),
    PlaceEdits(
        name="places",
        label="Changes to places",
        help="The places that have been renamed, moved, added or removed, and redrawn borders.",
        scope=Scope.PLACES, group=MAP_GROUP, default=NO_EDITS,
    ),
    Choice(
        name="place_rules",
        label="Places of a close-up",
        help="Links from before version 1.2 give each close-up places of its own.",
        scope=Scope.PLACES, group=MAP_GROUP, default="land", unspelt="window",
        options={"land": "Those of the whole land", "window": "Its own"},
        only_if=Computed(_has_rules, "it is a close-up, or there are changes to places"),
    ),
    Sketch(
        name="settled_on",
        label="Drawing that was settled",
        help="The drawing as it was when the places were chosen, so that later strokes leave them.",
        scope=Scope.PLACES, group=MAP_GROUP, default=PRESENT, word=PRESENT,
        when={"method": ("earthlike", "continent")},
    ),
    switch(
        name="labels",
        label="Lettering",
        help="The names of towns, peaks and waters: none, all, or just those that you gave.",
        options={"off": "Off", "on": "On", "own": "Only your own"},
        default=IF_SETTLED,
    ),
    switch(
        name="legend",
        label="Legend",
        help="A key to the map's symbols, and a compass.",
        default=IF_KEYED,
    ),
    switch(
        name="units",
        label="Units",
        help="Of the scale bar and the grid. With miles, heights are in feet.",
        options={"km": "Kilometres", "miles": "Miles"}, default="km",
    ),
    switch(
        name="grid",
        label="Grid",
        help="Cells to count moves by.",
        options={"none": "None", "hex": "Hexes", "square": "Squares"}, default="none",
    ),
    Number(
        name="grid_cell",
        label="Cell size",
        help="From the middle of one cell to the middle of the next, in the map's units.",
        scope=Scope.MAP, group=MAP_GROUP,
        low=0.001, high=1000, step=0.001, word="auto", default="auto", when=GRIDDED,
    ),
    switch(
        name="grid_numbers",
        label="Cell numbers",
        help="Each cell's column and row.",
        default="off", when=GRIDDED,
    ),
)  # fmt: skip
