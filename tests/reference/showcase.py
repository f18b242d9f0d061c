"""Draws the home page's zoom and the README's pictures: `python -m tests.reference.showcase`."""

import sys
from itertools import zip_longest

from PIL import Image, ImageDraw

from gallery.services.descent import DESCENT, WORLD
from generator import PRESETS, draw, generate
from generator.recipe.closeups import window_of
from tests.support.servers import ROOT

WIDTHS = {"continent": 1200, "view": 1400}
SMALL, DRAWN_SMALL, SHEET, GAP = 560, 800, 1600, 6
MARK = "#a8431c"
RANGE = [
    "above-the-clouds", "fjord-sunset", "canyon-floor", "moonlit-range", "misty-ridges",
    "karst-bay", "alpenglow", "granite-island", "dune-sea", "long-fjord", "river-meadows",
    "continent-peaks",
]  # fmt: skip


def drawn(recipe, width):
    recipe = recipe.replace(width=width)
    return draw(generate(recipe), recipe).convert("RGB")


def mark_window(picture, recipe, inner):
    (west, north, width), (left, top, side) = window_of(recipe.settings), window_of(inner.settings)
    scale = picture.width / width
    x, y = (left - west) * scale, (top - north) * scale
    box = [x, y, x + side * scale, y + side * scale]
    ImageDraw.Draw(picture).rectangle(box, outline=MARK, width=picture.width // 180)


def save_rows(name, *rows):
    """Each row's pictures get one height, at which they fill the sheet's width."""
    heights = [
        round((SHEET - GAP * (len(row) - 1)) / sum(each.width / each.height for each in row))
        for row in rows
    ]
    sheet, top = Image.new("RGB", (SHEET, sum(heights) + GAP * (len(rows) - 1)), "white"), 0
    for row, height in zip(rows, heights, strict=True):
        left = 0
        for each in row:
            width = round(each.width * height / each.height)
            sheet.paste(each.resize((width, height), Image.Resampling.LANCZOS), (left, top))
            left += width + GAP
        top += height + GAP
    sheet.save(ROOT / "docs" / "pictures" / f"{name}.jpg", quality=84, optimize=True)


def descent():
    pictures = []
    for step, following in zip_longest(DESCENT, DESCENT[1:]):
        recipe = step.recipe.replace(legend="off")
        pictures.append(picture := drawn(recipe, WIDTHS.get(step.name, DRAWN_SMALL)))
        if following and following.recipe.is_closeup:
            mark_window(picture, recipe, following.recipe)
        if step.name not in WIDTHS:
            picture = picture.resize((SMALL, SMALL), Image.Resampling.LANCZOS)
        picture.save(ROOT / "static" / step.picture, quality=80, method=6)
    save_rows("descent", pictures[:3], pictures[3:])


def maps():
    save_rows("maps", [drawn(PRESETS[name], 1200) for name in ("endpaper", "settled-isle")])
    save_rows("realms", [drawn(WORLD.replace(palette=p), 1200) for p in ("political", "climate")])


def scenes():
    save_rows("hero", [drawn(PRESETS["mirror-lake"].replace(aspect="21:9"), 1920)])
    pictures = [drawn(PRESETS[name], 800) for name in RANGE]
    save_rows("range", *(pictures[first : first + 3] for first in range(0, len(pictures), 3)))


if __name__ == "__main__":
    for make in descent, maps, scenes:
        if make.__name__ in sys.argv or len(sys.argv) == 1:
            make()
