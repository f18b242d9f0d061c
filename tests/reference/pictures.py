"""Small pictures of each view, framing and climate, as they were when someone last approved them.

`python -m tests.reference.pictures [NAME …]` draws them again. It replaces those that have changed,
and puts old, new and their difference side by side in build/reference.png.
"""

import sys
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from generator import Recipe, draw, generate
from generator.recipe.catalogue import SETTINGS
from generator.recipe.moods import MOODS, in_mood
from generator.recipe.setting import Scope

FOLDER = Path(__file__).parent
SHEET = FOLDER.parents[1] / "build" / "reference.png"
LAND = Recipe("world", "reference", size=257, width=256)
TO_SCALE = LAND.replace(method="earthlike")
FJORD = TO_SCALE.replace(seed="lyse", landform="fjords")

# In CIE 1976 ΔE*, where about 2.3 can just be seen. Processors round differently, which changes
# the dither and a few pixels on edges; a lost effect changes far more.
MOST_MEAN_DIFFERENCE = 0.35
VISIBLE_DIFFERENCE, MOST_VISIBLE_SHARE = 4.0, 0.002

SRGB_TO_XYZ = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)


def _each(setting, recipe):
    return {f"{setting}-{o}": recipe.replace(**{setting: o}) for o in SETTINGS[setting].options}


_ALL = {
    **_each("view", LAND),
    **_each("framing", LAND),
    **_each("climate", LAND),
    **_each("palette", LAND.replace(view="map", contours="on", shape="2x1")),
    "dawn-mist": LAND.replace(hour=6.4, mist=0.5),
    "overcast": LAND.replace(hour=13, cloudiness=0.85, softness=0.7),
    "into-the-sun": LAND.replace(hour=17.6, sun=0, direction=0),
    "trees": LAND.replace(climate="temperate", extent=3, summit=300, lens=70, cloudiness=0),
    "tree-shadows": LAND.replace(
        climate="temperate", extent=1, summit=60, lens=70, cloudiness=0, hour=16, tilt=20
    ),
    "true-scale": TO_SCALE,
    "closeup": TO_SCALE.replace(closeup=2, closeup_east=7, closeup_south=7),
    "dunes": TO_SCALE.replace(landform="dunes", hour=17.3),
    **_each("shot", FJORD),
    **_each("season", FJORD.replace(shot="lake")),
    **_each("weather", FJORD.replace(shot="valley")),
    "weather-cloud-sea": FJORD.replace(shot="ridges", weather="cloud-sea", hour=6.6),
    **{
        f"mood-{name.lower().replace(' ', '-')}": in_mood(FJORD.replace(shot="lake"), MOODS[name])
        for name in ("Dawn mist", "Sunset", "Alpenglow", "Blue hour", "Moonlight")
    },
    "lettered": LAND.replace(view="map", towns=8, title="Thule", grid="hex", width=512),
    "lettered-antique": LAND.replace(view="map", towns=8, palette="antique", width=512),
    "horizon": TO_SCALE.replace(outline="none", shot="ridges"),
    "palms": TO_SCALE.replace(climate="tropical", extent=6, summit=500, shot="lake"),
    "panorama": FJORD.replace(shot="lake", aspect="panorama"),
    "standing": LAND.replace(stand_east=8, stand_south=13, sun="auto"),
    "strata": LAND.replace(landform="canyons", lens=90),
}
RECIPES = {name: recipe for recipe, name in {r: n for n, r in reversed(_ALL.items())}.items()}

_land = cache(generate)


def drawn(name):
    return draw(_land(RECIPES[name].only(Scope.LAND, Scope.COVER)), RECIPES[name])


def approved(name):
    return Image.open(FOLDER / f"{name}.webp").convert("RGB")


def _cielab(picture):
    srgb = np.asarray(picture) / 255
    linear = np.where(srgb > 0.04045, ((srgb + 0.055) / 1.055) ** 2.4, srgb / 12.92)
    xyz = linear @ SRGB_TO_XYZ.T / SRGB_TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 4 / 29).transpose(2, 0, 1)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def difference(old, new):
    return np.linalg.norm(_cielab(old) - _cielab(new.resize(old.size)), axis=-1)


def looks_alike(old, new):
    apart = difference(old, new)
    return (
        old.size == new.size
        and apart.mean() <= MOST_MEAN_DIFFERENCE
        and (apart > VISIBLE_DIFFERENCE).mean() <= MOST_VISIBLE_SHARE
    )


def _write_sheet(changes):
    sheet = Image.new("RGB", (3 * LAND.width, sum(new.height for _, _, new in changes)))
    top = 0
    for name, old, new in changes:
        apart = Image.fromarray(np.minimum(20 * difference(old, new), 255).astype(np.uint8))
        for column, picture in enumerate((old, new, apart)):
            sheet.paste(picture, (column * LAND.width, top))
        ImageDraw.Draw(sheet).text((2 * LAND.width + 4, top + 4), name, "yellow")
        top += new.height
    SHEET.parent.mkdir(exist_ok=True)
    sheet.save(SHEET)


def renew(names):
    changes = []
    for name in names:
        new, path = drawn(name), FOLDER / f"{name}.webp"
        old = approved(name) if path.exists() else Image.new("RGB", new.size)
        if not looks_alike(old, new):
            new.save(path, lossless=True, quality=100)
            changes.append((name, old, new))
    if changes:
        _write_sheet(changes)
    print(f"Renewed {len(changes)}. Look at {SHEET}." if changes else "No picture has changed.")


if __name__ == "__main__":
    renew(sys.argv[1:] or RECIPES)
