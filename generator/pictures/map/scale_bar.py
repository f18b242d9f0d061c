import math

from PIL import Image, ImageDraw, ImageFont

SMALLEST_LABELLED_WIDTH = 200


def round_length_m(most_m: float) -> float:
    """The largest of 1, 2, 5, 10, 20, 50… metres that fits."""
    decade = 10.0 ** math.floor(math.log10(most_m))
    return max(step * decade for step in (1, 2, 5) if step * decade <= most_m)


def add_scale_bar(
    picture: Image.Image, width_m: float, ink: str, paper: str, supersampling: int
) -> None:
    """Draw a chequered bar and its length in the south-west corner."""
    if picture.width < SMALLEST_LABELLED_WIDTH * supersampling:
        return
    length_m = round_length_m(width_m / 5)
    length = length_m / width_m * picture.width
    unit = max(picture.width / 200, 2.2 * supersampling)
    label = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
    font = ImageFont.load_default(3.2 * unit)
    pen = ImageDraw.Draw(picture, "RGBA")
    left, middle = 6 * unit, picture.height - 7 * unit
    right = left + length + 1.5 * unit + pen.textlength(label, font)
    plate = (left - 2 * unit, middle - 3 * unit, right + 2 * unit, middle + 3 * unit)
    pen.rounded_rectangle(plate, unit, fill=paper + "d0")
    for part in range(4):
        west, east = left + length * part / 4, left + length * (part + 1) / 4
        box = (west, middle - unit / 2, east, middle + unit / 2)
        pen.rectangle(box, paper if part % 2 else ink, ink, max(1, round(unit / 7)))
    pen.text((left + length + 1.5 * unit, middle), label, ink, font, anchor="lm")
