"""Mountains, volcanoes, hills and dunes, seen from the side and lit from the west."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from generator.arrays import Array
from generator.pictures.map.antique.pen import INK, along, code_of, pairs, strokes
from generator.pictures.map.marks import Shape

LAYER = "relief"
SHADOW, SUNLIT, SNOW = "#5a40285c", (0.97, 0.93, 0.82), "#fdfbf2"
HATCHES_APART, SMOKE = 1.75, 0.6  # the second is how high it rises, in the volcano's heights
STEPS, HATCH = np.linspace(0, 1, 13), np.linspace(0, 1, 5)


class Peak(NamedTuple):
    kind: str  # mountain, volcano, hill or dune
    foot: complex  # the middle of its base
    reach: float  # half its width
    height: float
    has_snow: bool = False
    has_smoke: bool = False


def _flank(top: complex, foot: complex, rough: float, rng: Generator) -> tuple[Array, int]:
    """A skyline that eases towards its foot, and which of its points is a shoulder."""
    shoulder, span = int(rng.integers(3, 8)), foot - top
    fall = 1 - (1 - STEPS) ** (rng.uniform(1.1, 1.5) + 0.5 * (1 - rough))
    lift = rough * rng.uniform(0.03, 0.2)
    fall[shoulder:] -= lift * (1 - np.linspace(0, 1, len(fall) - shoulder)) ** 2
    fall[1:-1] += rough * rng.normal(0, 0.016, len(STEPS) - 2)
    across = STEPS + rough * rng.normal(0, 0.016, len(STEPS)) * (STEPS > 0)
    return top + span.real * across + 1j * span.imag * fall.clip(0), shoulder


def _spur(top: complex, drop: float, lean: float, rng: Generator) -> Array:
    """A ridge that zigzags down towards the viewer."""
    turns = rng.uniform(0.03, 0.11, 6) * rng.choice((-1, 1)) * (0, 1, -1, 1, -1, 1)
    down = np.linspace(0, 1, 6) + np.append(0, rng.uniform(-0.05, 0.05, 5))
    return top + drop * (1j * down + lean * down + turns * np.sqrt(down))


def _hatches(spur: Array, flank: Array, rng: Generator) -> Array:
    """Strokes that leave a ridge and fall as the skyline beside it does."""
    count = min(max(int((spur[-1] - spur[0]).imag / HATCHES_APART), 2), 30)
    down = (np.arange(count) + rng.uniform(0.6, 1.0, count)) / (count + 0.6)
    starts = along(spur, down)
    slope = along(flank, np.array(0.6)) - flank[0]
    slope = slope.real * 0.9 + 1j * slope.imag
    lengths = (1.05 - down) * rng.uniform(0.9, 1.45, count)
    lines = starts[:, None] + lengths[:, None] * (
        slope * HATCH + 0.08j * abs(slope) * np.sin(np.pi * HATCH)
    )
    skyline = np.interp(lines.real, np.maximum.accumulate(flank.real), flank.imag)
    return strokes(lines.real + 1j * np.maximum(lines.imag, skyline), 0.62 - 0.5 * HATCH)


def _mountain(peak: Peak, rng: Generator) -> tuple[list[Array], ...]:
    """The outlines of its body, its snow, its shadows and its strokes."""
    _, foot, reach, height, has_snow, _ = peak
    is_volcano, pen = peak.kind == "volcano", 0.75 + 0.03 * min(reach, 30)
    top = foot - 1j * height + reach * rng.uniform(-0.16, 0.16) * (not is_volcano)
    rim, rough = 0.14 * reach * is_volcano, 0.25 if is_volcano else 1.0
    west, shoulder = _flank(top - rim, foot - reach - 1j * height * rng.uniform(0, 0.1), rough, rng)
    east, _ = _flank(top + rim, foot + reach - 1j * height * rng.uniform(0, 0.1), rough, rng)
    spur = _spur(
        top + 0.3 * rim * (1 + 1j), height * rng.uniform(0.88, 1.0), rng.uniform(-0.12, 0.2), rng
    )
    hem = np.array([spur[-1], (spur[-1] + east[-1]) / 2 - 0.07j * height])
    body = np.concatenate([west[::-1], east, hem[::-1]])
    shadows = [np.concatenate([east[:-1], hem[::-1], spur[::-1]])]
    taper = pen * (1.05 - 0.9 * STEPS**2)
    inks = [
        strokes(west, 0.85 * taper), strokes(east, 1.15 * taper),
        strokes(spur, pen * np.linspace(0.85, 0.15, len(spur))), *_hatches(spur, east, rng),
    ]  # fmt: skip
    if reach > 11 and not is_volcano:
        drop = 0.75 * (foot - west[shoulder]).imag
        lesser = _spur(west[shoulder], drop, 0.05, rng)
        side = lesser[0] + (0.4 + 0.75j) * drop * HATCH
        shadows.append(np.concatenate([side, lesser[-2::-1]]))
        inks += [strokes(lesser, pen * np.linspace(0.6, 0.1, 6)), *_hatches(lesser, side, rng)]
    # A few ticks give form to the lit face.
    starts = along(spur, rng.uniform(0.35, 0.9, int(reach / 6)))
    lines = starts[:, None] + (west[6] - west[0]) * (0.12 + 0.35 * HATCH)
    inks += list(strokes(lines, 0.45 * np.sin(np.pi * (0.2 + 0.75 * HATCH))))
    snows = []
    if has_snow:
        edge = np.linspace(east[4], west[4], 9) + 0.09j * height * (np.arange(9) % 2) * rng.uniform(
            0.5, 2, 9
        )
        snows.append(np.concatenate([west[4::-1], east[:5], edge]))
    if is_volcano:
        crater = top + rim * (np.cos(2 * np.pi * STEPS) + 0.3j * np.sin(2 * np.pi * STEPS))
        shadows.append(crater)
        inks += [strokes(crater, 0.7 * pen), *_gullies(west, east, rim, rng)]
    return (
        [body],
        snows,
        shadows,
        inks + (_smoke(top, rim, SMOKE * height) if peak.has_smoke else []),
    )


def _gullies(west: Array, east: Array, rim: float, rng: Generator) -> Iterator[Array]:
    """They fan out from the crater, down the lit side of a cone."""
    count = int(2 + rim / 1.3)
    for across in (np.arange(count) + rng.uniform(0.5, 1, count)) / (2.1 * count):
        line = west + across * (east - west) + 0.3j * rim * np.sin(np.pi * across)
        shares = np.linspace(rng.uniform(0, 0.15), rng.uniform(0.45, 0.95), len(STEPS))
        yield strokes(
            along(line, shares) + rng.normal(0, 0.04 * rim, len(STEPS)), 0.75 - 0.65 * STEPS
        )


def _smoke(top: complex, rim: float, height: float) -> list[Array]:
    rise, drifts = np.linspace(0, 1, 24), np.array([[0.1], [0.3], [0.55]])
    curls = 0.07 * rise * np.sin(11 * rise + 4 * drifts) + drifts * rise**2
    wisps = top + rim * (2 * drifts - 0.6) + height * (curls - 1j * rise * (1 - 0.5 * drifts))
    return list(strokes(wisps, 0.1 + 0.6 * np.sin(np.pi * rise)))


def _hill(peak: Peak, rng: Generator) -> tuple[list[Array], ...]:
    _, foot, reach, height, *_ = peak
    share = np.linspace(0, 1, 17)
    rise = np.sin(np.pi * share ** rng.uniform(0.8, 1.2)).clip(0) ** rng.uniform(0.85, 1.3)
    rise *= 1 + 0.07 * np.sin(9 * share + rng.uniform(0, 6))
    skyline = foot + reach * (2 * share - 1) - 1j * height * rise
    starts = along(skyline, np.linspace(0.56, 0.86, max(int(reach / 2.0), 3)))
    drops = (foot - starts).imag * rng.uniform(0.65, 0.95, len(starts))
    hatches = starts[:, None] + drops[:, None] * (1j * HATCH - 0.45 * HATCH**2)
    shadow = np.concatenate([skyline[8:], hatches[::-1, -1], hatches[0, ::-1] - 1])
    outline = strokes(skyline, 0.15 + 0.95 * np.sin(np.pi * share**1.3).clip(0))
    return [skyline], [], [shadow], [outline, *strokes(hatches, 0.5 - 0.4 * HATCH)]


def _dune(peak: Peak, rng: Generator) -> tuple[list[Array], ...]:
    """A long back, and a stippled slip face beyond a brink that winds towards the viewer."""
    _, foot, reach, height, *_ = peak
    top, fall = foot + reach * rng.uniform(0, 0.25) - 1j * height, 1j * height
    west = top + (foot - reach - top).real * STEPS + fall * np.sin(np.pi / 2 * STEPS) ** 1.5
    east = top + (foot + reach - top).real * STEPS + fall * (1 - (1 - STEPS) ** 1.7)
    brink = (
        top
        + 1.1 * fall * STEPS
        + reach * (rng.uniform(0.08, 0.18) * np.sin(6 * STEPS) - 0.15 * STEPS)
    )
    down, across = rng.random((2, int(reach * height / 7)))
    grains = along(brink, down) + across**2 * (along(east, down) - along(brink, down))
    lines = strokes(np.array([west, east, brink]), 0.9 - 0.8 * STEPS)
    body, face = np.append(west[::-1], east), np.append(east, brink[::-1])
    return [body], [], [face], [*lines, *(grains[:, None] + 0.38 * 1j ** np.arange(4))]


def drawn_peak(peak: Peak, ground: Array, rng: Generator) -> list[Shape]:
    """`ground` is the colour at its foot, with which it hides what stands behind it."""
    is_hill = peak.kind in ("hill", "dune")
    parts = {"hill": _hill, "dune": _dune}.get(peak.kind, _mountain)(peak, rng)
    body = code_of(0.985 * ground + (0.1 if is_hill else 0.3) * (SUNLIT - ground))
    fills = body, SNOW, SHADOW[:7] + "30" if is_hill else SHADOW, INK
    return [
        Shape(LAYER, [pairs(line) for line in lines], fill=fill)
        for lines, fill in zip(parts, fills, strict=True)
        if lines
    ]
