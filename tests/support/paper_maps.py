"""Maps as people draw and photograph them, each with the land that it shows."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFilter, ImageFont
from scipy import ndimage

SHEET, PHOTO = (1188, 840), (1280, 960)  # four pixels to a millimetre of A4
SKYLIGHT = np.array([0.5, 0.54, 0.6])  # the share of red, green and blue that is left in shade


def blob(rng, east, south, radius, roughness=0.12):
    """A wavy ring. The place is in shares of the sheet, and the radius in shares of its height."""
    turns = np.linspace(0, 2 * np.pi, 240)
    waves = sum(np.sin(n * turns + rng.uniform(0, 7)) / n**0.8 for n in (2, 3, 5, 8, 13, 21))
    reach = radius * SHEET[1] * (1 + roughness * waves)
    return np.c_[1.25 * np.cos(turns), np.sin(turns)] * reach[:, None] + np.multiply(
        (east, south), SHEET
    )


def _shores(kind, rng):
    """Rings from the outermost, each with what it encloses."""
    if kind == "mainland":
        south = np.linspace(-20, SHEET[1] + 20, 200)
        east = 480 + 70 * np.sin(south / 90 + rng.uniform(0, 7)) + 20 * np.sin(south / 23)
        return [("land", np.r_[np.c_[east, south], [(-20, south[-1]), (-20, -20), (east[0], -20)]])]
    if kind == "islands":
        places = (0.27, 0.35, 0.19), (0.7, 0.62, 0.22), (0.25, 0.8, 0.07), (0.75, 0.17, 0.05)
        return [("land", blob(rng, *place)) for place in places]
    rings = [
        ("land", blob(rng, 0.5, 0.5, 0.34)),
        ("lake", blob(rng, 0.53, 0.52, 0.14)),
        ("land", blob(rng, 0.53, 0.52, 0.05)),
    ]
    return rings[: {"island": 1, "lake": 2, "island in a lake": 3}[kind]]


def _rule(pen, kind, colour):
    width, height = SHEET
    if kind == "lined":
        for y in range(70, height, 32):
            pen.line([0, y, width, y], colour, 2)
        pen.line([110, 0, 110, height], "#d87878", 2)
    elif kind in ("squared", "graph"):
        for n, at in enumerate(range(7, width, 20)):
            weight = 3 if kind == "graph" and n % 5 == 0 else 1 if kind == "graph" else 2
            pen.line([0, at, width, at], colour, weight)
            pen.line([at, 0, at, height], colour, weight)
    elif kind == "dotted":
        for x, y in np.mgrid[9:width:20, 9:height:20].reshape(2, -1).T.tolist():
            pen.ellipse([x - 1, y - 1, x + 1, y + 1], colour)
    elif kind == "hexagons":
        for column, row in np.mgrid[:40, :24].reshape(2, -1).T.tolist():
            middle = (36 * column, 41.57 * (row + column % 2 / 2), 24)
            pen.regular_polygon(middle, 6, outline=colour, width=2)


def _light(kind):
    south, east = np.mgrid[: PHOTO[1], : PHOTO[0]] / PHOTO[0]
    shade = {
        "even": lambda: 0 * east,
        "gradient": lambda: east,
        "corners": lambda: 2.5 * ((east - 0.5) ** 2 + (south - 0.37) ** 2),
        "edge": lambda: ndimage.gaussian_filter(1.0 * (east + 0.2 * south > 0.72), 3),
        "hand": lambda: ndimage.gaussian_filter(
            1.0 * (np.hypot(east - 0.7, south - 0.7) < 0.33), 12
        ),
        "all": lambda: 1 + 0 * east,
    }[kind]()
    return 1 - shade[..., None] * (1 - SKYLIGHT)


def _photographed(sheet, corners, resampling):
    """The sheet with its corners at these places in the photograph."""
    rows, wanted = [], [(0, 0), (SHEET[0], 0), SHEET, (0, SHEET[1])]
    for (x, y), (u, v) in zip(corners, wanted, strict=True):
        rows += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
    mapping = np.linalg.solve(rows, np.ravel(wanted)).tolist()
    return np.array(sheet.transform(PHOTO, Image.Transform.PERSPECTIVE, mapping, resampling))


@dataclass(frozen=True)
class PaperMap:
    shores: str = "island"
    paper: str = "#f2efe6"
    ruling: str = ""
    ruled_in: str = "#a4bcdc"
    pencil: str = "#666"
    gap: int = 0  # in pixels of the sheet, left open in the outermost shore
    land: str = ""
    sea: str = ""
    lake: str = ""
    is_hatched: bool = False
    is_framed: bool = False
    table: str = ""
    grain: float = 0.0  # of the table
    turned_deg: float = 3
    shade: str = "even"
    seed: int = 0

    def _sheet(self, rng):
        sheet, land = Image.new("RGB", SHEET, self.sea or self.paper), Image.new("L", SHEET)
        pen, shores = ImageDraw.Draw(sheet), _shores(self.shores, rng)
        for tool, ring in shores:
            ImageDraw.Draw(land).polygon(ring.ravel().tolist(), 255 * (tool == "land"))
            colour = self.land if tool == "land" else self.lake or self.sea
            pen.polygon(ring.ravel().tolist(), colour or self.paper)
        _rule(pen, self.ruling, self.ruled_in)
        marks = Image.new("RGB", SHEET, "white")
        pen = ImageDraw.Draw(marks)
        if self.is_hatched:
            for at in range(-SHEET[1], SHEET[0], 9):
                pen.line([at, 0, at + SHEET[1] + rng.integers(-40, 40), SHEET[1]], "#6a9a50", 5)
            marks.paste("white", mask=land.point(lambda value: 255 - value))
        for number, (_, ring) in enumerate(shores if self.pencil else []):
            is_drawn = np.hypot(*(ring - ring[30]).T) >= (self.gap / 2 if number == 0 else 0)
            for run in np.split(ring, np.flatnonzero(~is_drawn)):
                pen.line(run[int(self.gap > 0) :].ravel().tolist(), self.pencil, 3, "curve")
        for place, words in ((40, 760), "The Grey Sea"), ((380, 330), "Hills"):
            pen.text(place, words, "#444", ImageFont.load_default(26))
        if self.shores == "island":  # a river, and some peaks
            pen.line([620, 430, 660, 480, 650, 540, *shores[0][1][50]], "#666", 2)
            for x in range(520, 700, 45):
                pen.line([x, 340, x + 18, 305, x + 36, 340], "#666", 2)
        if self.is_framed:
            pen.line([20, 22, 1165, 18, 1168, 820, 24, 824, 20, 22], "#555", 3)
        pressure = 1 - 0.25 * rng.random((*SHEET[::-1], 1))
        drawn = np.array(sheet) * (1 - (1 - np.array(marks) / 255) * pressure)
        return Image.fromarray(drawn.astype(np.uint8)), land

    def photograph(self):
        """A JPEG, where the land is in it, and where the sheet is."""
        rng = np.random.default_rng(self.seed)
        sheet, land = self._sheet(rng)
        turn = np.radians(self.turned_deg) * rng.choice([-1, 1])
        corners = np.array([(-0.97, -1), (0.97, -1), (1, 1), (-1, 1)]) * SHEET / 2
        corners = corners @ [[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]]
        corners = corners * (0.88 if self.table else 1.25) + np.divide(PHOTO, 2)
        is_land, is_sheet = (
            _photographed(each, corners, Image.Resampling.NEAREST) > 0
            for each in (land, Image.new("L", SHEET, 255))
        )
        grain = rng.normal(size=PHOTO[::-1])
        grain = ndimage.gaussian_filter(grain, (2, 40)) if self.grain else grain
        table = (1 + self.grain * grain / grain.std())[..., None] * ImageColor.getrgb(
            self.table or self.paper
        )
        seen = _photographed(sheet, corners, Image.Resampling.BICUBIC)
        seen = np.where(is_sheet[..., None], seen, table) * _light(self.shade)
        seen += rng.normal(0, 3, seen.shape)
        photo, file = Image.fromarray(seen.clip(0, 255).astype(np.uint8)), io.BytesIO()
        photo.filter(ImageFilter.GaussianBlur(0.7)).save(file, "JPEG", quality=80)
        return file.getvalue(), is_land, is_sheet
