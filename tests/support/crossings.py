"""A level with a river 1.1 m deep, and edits that meet it."""

from generator import Recipe

HIGHLANDS = Recipe(
    "earthlike", "old-ridge-49913", landform="highlands", size=257,
    closeup=0.512, closeup_east=14.1, closeup_south=20.6,
)  # fmt: skip
BASE = {"tool": "flatten", "points": [[14.624, 20.809], [14.724, 20.809], [14.724, 20.909]]}
ROAD = {
    "tool": "path",
    "points": [[14.7, 20.83], [14.489, 20.792], [14.339, 20.826], [14.188, 20.826]],
}
IN_THE_RIVER = 113, 81  # the row and the column at which the road crosses it
CROSSINGS = {
    "ford": [BASE, ROAD | {"grade": 0.25}],
    "bridge": [BASE, ROAD | {"grade": 0.12}],
    "tributary": [{"tool": "river", "points": [[14.58, 20.7], [14.45, 20.85], [14.27, 21.0]]}],
    "pond": [{"tool": "river", "points": [[14.6, 20.65], [14.55, 20.8], [14.45, 20.95]]}],
}
