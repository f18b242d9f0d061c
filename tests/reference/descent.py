"""Draws the pictures of the home page's zoom: `python -m tests.reference.descent`."""

from itertools import zip_longest

from PIL import Image, ImageDraw

from gallery.services.descent import DESCENT
from generator import draw, generate
from generator.recipe.closeups import window_of
from tests.support.servers import ROOT

WIDTHS = {"continent": 1200, "view": 1400}
SMALL, DRAWN_SMALL = 560, 800
MARK = "#a8431c"


def mark_window(picture, recipe, inner):
    (west, north, width), (left, top, side) = window_of(recipe.settings), window_of(inner.settings)
    scale = picture.width / width
    x, y = (left - west) * scale, (top - north) * scale
    box = [x, y, x + side * scale, y + side * scale]
    ImageDraw.Draw(picture).rectangle(box, outline=MARK, width=picture.width // 180)


def main():
    for step, following in zip_longest(DESCENT, DESCENT[1:]):
        recipe = step.recipe.replace(width=WIDTHS.get(step.name, DRAWN_SMALL), legend="off")
        picture = draw(generate(recipe), recipe).convert("RGB")
        if following and following.recipe.is_closeup:
            mark_window(picture, recipe, following.recipe)
        if step.name not in WIDTHS:
            picture = picture.resize((SMALL, SMALL), Image.Resampling.LANCZOS)
        (path := ROOT / "static" / step.picture).parent.mkdir(exist_ok=True)
        picture.save(path, quality=80, method=6)


if __name__ == "__main__":
    main()
