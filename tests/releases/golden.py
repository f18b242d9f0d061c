"""Links whose heights and automatic cameras are promised for good.

`python -m tests.releases.golden` adds the links that golden.json lacks, and never changes one that
it has: a changed algorithm is a new method with its own name, never a new hash.
"""

import hashlib
import json
from pathlib import Path

from generator import Recipe, generate
from generator.pictures.scene.composition import camera_for, sun_bearing
from generator.places.gazetteer import gazetteer_of
from generator.places.styles import STYLES
from generator.recipe.edits.tools import TOOLS
from generator.recipe.land_settings import LAND_SETTINGS
from generator.recipe.landforms import landforms_of
from generator.recipe.look_settings import SHOTS
from generator.recipe.methods import GROWN
from tests.support.crossings import CROSSINGS, HIGHLANDS
from tests.support.drawings import DRAWINGS, drawn
from tests.support.recipes import other_values, small, survey

FILE = Path(__file__).with_name("golden.json")
VIEWED = ("framing", "aspect", "direction", "distance", "altitude", "lens", "sun")
# The corner of a window on dry land, with a stream if the landform has any.
STREAMS_KM = {
    "alpine": (20.1, 12.3),
    "fjords": (13.6, 28.0),
    "highlands": (5.7, 21.9),
    "canyons": (8.6, 6.6),
    "volcano": (6.8, 15.5),
    "karst": (0.8, 6.6),
    "skerries": (2.1, 1.1),
    "dunes": (2.6, 1.2),
    "lowlands": (6.2, 1.0),
}
WINDOW = {"closeup": 2, "closeup_east": 12.7, "closeup_south": 27}
UNEDITED = Recipe("earthlike", "golden", landform="fjords", size=65, **WINDOW)


def edited_with(tool):
    corners = [[13.3, 27.7], [14.1, 27.9], [13.6, 28.5]]
    return UNEDITED.replace(edits=[{"tool": tool, "points": corners}])


def promised():
    return json.loads(FILE.read_text("utf-8"))


def outcome(link):
    recipe = Recipe.from_link(link)
    if "heightmap" in recipe.settings:
        survey()
    if recipe.view == "map":
        recipe = recipe.replace(view="scene")
    terrain = generate(recipe)
    camera = camera_for(terrain, recipe)
    sun = sun_bearing(terrain, recipe, camera)
    found = [terrain.sha256[:24], *camera.settings.values(), round(sun, 2)]
    return [*found, places_digest(recipe)] if recipe.towns else found


def places_digest(recipe):
    places, roads, _ = gazetteer_of(recipe)
    listed = [(p.id, p.kind, p.name, p.line.tolist(), p.height_m) for p in (*places, *roads)]
    return hashlib.sha256(json.dumps(listed).encode()).hexdigest()[:24]


def recipes():
    """Every method and landform at its defaults, and every land setting changed for each method."""
    for method in GROWN:
        base = Recipe(method, "golden", size=300 if method == "world" else 100)
        yield Recipe(method, "golden")
        yield base.replace(size=600, weathering=0.5, smoothing=3, outline="island")
        names = [s.name for s in LAND_SETTINGS if s.name in base.settings and s.name != "climate"]
        for name in [*names, *(VIEWED if method == "world" else ())]:
            yield from (base.replace(**{name: value}) for value in other_values(base, name))
    yield from (Recipe("world", "golden", landform=name) for name in landforms_of("world"))
    for name, (east, south) in STREAMS_KM.items():
        land = Recipe("earthlike", "golden", landform=name, size=100)
        yield land.replace(closeup=0.2, closeup_east=east, closeup_south=south, size=300)
        yield land.replace(extent=3, outline="coast" if land.outline == "none" else "none")
        yield land.replace(extent=130, shape="4x1")
    yield Recipe("earthlike", "golden", extent=2, size=100)
    yield Recipe("earthlike", "golden", extent=400, shape="4x1", closeup=3, closeup_east=200,
                 closeup_south=50, size=200)  # fmt: skip
    yield Recipe("earthlike", "golden", shape="4x1", size=4100)
    fjord = Recipe("earthlike", "golden", landform="fjords", size=65)
    for shape in {}, {"width": 1170, "height": 2532, "lighting": "ahead"}:
        yield from (fjord.replace(shot=shot, **shape) for shot in SHOTS)
    yield from (
        fjord.replace(method=method, stand_east=7, stand_south=8, sun=sun)
        for method in ("earthlike", "world")
        for sun in ("auto", "true")
    )
    yield fjord.replace(sun="true", hour=9, season="autumn")
    yield from (drawn(name, "golden", 200) for name in DRAWINGS)
    brought = small(method="imported", seed="golden", size=None, view=None, width=None)
    yield from (brought, brought.replace(weathering=0.6, size=200), brought.replace(lowest=-99))
    yield brought.replace(closeup=2, closeup_east=9, closeup_south=7, size=200)
    settled = fjord.replace(towns=20)
    yield from (settled.replace(name_style=style) for style in STYLES)
    yield settled.replace(landform="alpine", outline="none", places=[{"at": [0.5, 0.5]}])
    yield from (settled.replace(method=method) for method in ("world", "diamond-square"))
    yield settled.replace(closeup=6, closeup_east=9, closeup_south=9)
    yield brought.replace(towns=5, size=65)
    yield fjord.replace(seed="w2", shot="waterfall")
    yield UNEDITED
    yield from map(edited_with, TOOLS)
    yield from (HIGHLANDS.replace(edits=edits) for edits in CROSSINGS.values())
    continent = Recipe("continent", "golden", size=100)
    for across_km in 300, 30, 3, 0.2:
        yield continent.replace(closeup=across_km, closeup_east=1400, closeup_south=1500)
    yield continent.replace(towns=20, realms=4)
    yield Recipe("world", "Þúla 🏝", size=4097, shape="4x1")


if __name__ == "__main__":
    known = promised() if FILE.exists() else {}
    known |= {r.link: outcome(r.link) for r in recipes() if r.link not in known}
    lines = (f"  {json.dumps(link)}: {json.dumps(values)}" for link, values in known.items())
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
