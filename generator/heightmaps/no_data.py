"""The points of a raster that hold no height: declared, undeclared, or lone spikes."""

import numpy as np

from generator.arrays import Array, Grid
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import Raster, strips
from generator.heightmaps.reading import HeightmapError

# Files use these for “no data” without saying so. One counts if no real height comes near it.
USUAL_MARKS = (-999_999, -99_999, -32_768, -32_767, -9999, 99_999, 32_767)  # of signed numbers
RARER_MARKS = (
    -(2**31), -9998, -8888, -1000, -999, -500, 0, 2**32 - 1, 2**31 - 1, 999_999, 99_999, 65_535,
    32_768, 32_767, 9999,
)  # fmt: skip
GAP, GAP_ABOVE_ZERO = 500, 150
PICTURE_GAP = 5  # times the range of the rest: a painter may mean pure white or black
LARGEST_VALUE = 1e30
LEAST_SPIKE_M, SPIKE_SLOPE = 100, 2  # how far one stands out of all its neighbours
SPIKE_SPREADS, MOST_SPIKE_SHARE = 5, 0.01  # in their own range; and of the points


def find_holes(raster: Raster, choices: Choices) -> tuple[float, float]:
    """Marks undeclared no-data and spikes in the raster. Gives the range of the other values."""
    lowest, highest = _range(raster, raster.marks)
    check_not_flat(lowest, highest)
    is_picture = raster.likely_unit == "relative" and not raster.unit_m
    suspects = [(mark, False) for mark in USUAL_MARKS if raster.values.dtype.kind != "u"]
    suspects += [
        (mark, True) for mark in RARER_MARKS if raster.values.itemsize > 1 and not raster.is_own
    ]
    for mark, is_rare in suspects:
        if mark not in (lowest, highest) or (mark == 0 and (is_picture or raster.offset)):
            continue
        low, high = _range(raster, (*raster.marks, mark))
        gap = GAP if mark else GAP_ABOVE_ZERO / abs(raster.scale)
        gap = max(gap, PICTURE_GAP * (high - low) * is_picture * is_rare)
        if low - gap < mark < high + gap or (is_rare and (low >= high or _is_kept(choices))):
            continue
        check_not_flat(low, high)
        raster.undeclared, lowest, highest = (*raster.undeclared, mark), low, high
        choices.notes.append(
            f"The value {mark:,} lies far from all others, so it was taken for no data."
        )
    least = (highest - lowest) / 2 if is_picture else _least_spike(raster)
    if highest - lowest < least or raster.values.itemsize == 1 or raster.is_own:
        return lowest, highest
    spikes = _spikes(raster, least)
    if not 0 < len(spikes) <= MOST_SPIKE_SHARE * raster.values.size or _is_kept(choices):
        return lowest, highest
    if raster.transparent is None:
        raster.transparent = np.zeros(raster.values.shape, bool)
    raster.transparent[tuple(spikes.T)] = True
    choices.notes.append(f"Lone spikes or pits were taken for holes: {len(spikes):,} of them.")
    return _range(raster, raster.marks)


def check_not_flat(lowest: float, highest: float) -> None:
    if lowest > highest:
        raise HeightmapError("It holds no heights: every point is marked as having no data.")
    if lowest == highest:
        raise HeightmapError("It holds no heights: every point has the same value.")


def as_floats(raster: Raster, unit_m: float = 1.0) -> Grid:
    """A raster's heights, scaled and with NaN in the holes. A grid of floats is not copied."""
    source = raster.values
    is_reusable = source.dtype == np.float32 and source.flags.carray
    values = source if is_reusable else np.empty(source.shape, np.float32)
    for rows in strips(source):
        (*_, is_known), strip = _looked_over(raster, rows, raster.marks), source[rows]
        with np.errstate(over="ignore", invalid="ignore"):
            if (raster.scale, raster.offset, unit_m) != (1, 0, 1):
                values[rows] = (strip.astype(np.float64) * raster.scale + raster.offset) * unit_m
            elif not is_reusable:
                values[rows] = strip
        if is_known is not None:
            values[rows][~is_known] = np.nan
    return values


def _is_kept(choices: Choices) -> bool:
    return choices.ask("outliers", "holes") == "heights"


def _is_known(raster: Raster, where: object, marks: tuple[float, ...]) -> Array:
    values: Array = raster.values[where]  # type: ignore[call-overload]
    with np.errstate(over="ignore", invalid="ignore"):
        is_known = np.abs(values) < np.float32(LARGEST_VALUE)
        for mark in marks:
            is_known &= values != mark
    return is_known if raster.transparent is None else is_known & ~raster.transparent[where]  # type: ignore[call-overload]


def _looked_over(
    raster: Raster, rows: slice, marks: tuple[float, ...]
) -> tuple[float, float, Array | None]:
    """The range of a strip's heights, and where they are if it may have holes."""
    strip = raster.values[rows]
    lowest, highest = float(strip.min()), float(strip.max())
    is_finite = -LARGEST_VALUE < lowest <= highest < LARGEST_VALUE
    may_be_marked = any(lowest - 1 - abs(n) / 1e6 <= n <= highest + 1 + abs(n) / 1e6 for n in marks)
    if is_finite and not may_be_marked and raster.transparent is None:
        return lowest, highest, None
    known = strip[is_known := _is_known(raster, rows, marks)]
    ends = (float(known.min()), float(known.max())) if known.size else (np.inf, -np.inf)
    return *ends, is_known


def _range(raster: Raster, marks: tuple[float, ...]) -> tuple[float, float]:
    ends = [_looked_over(raster, rows, marks)[:2] for rows in strips(raster.values)]
    return min(low for low, _ in ends), max(high for _, high in ends)


def _least_spike(raster: Raster) -> float:
    cell_m = raster.cells.down_m if raster.cells else raster.likely_spacing_m
    unit_m = abs(raster.scale) * (raster.unit_m or (0.3 if raster.likely_unit == "feet" else 1))
    return max(LEAST_SPIKE_M, SPIKE_SLOPE * cell_m) / unit_m


def _spikes(raster: Raster, least: float) -> Array:
    """Rows of (row, column): the points that stand far above, or far below, all round them."""
    found, last = [np.empty((0, 2), int)], np.subtract(raster.values.shape, 1)
    steps = np.array([step for step in np.ndindex(3, 3) if step != (1, 1)]) - 1
    for rows in strips(raster.values):
        with np.errstate(over="ignore", invalid="ignore"):
            strip = raster.values[rows].astype(np.float32, copy=False)
            rises = strip[:, 1:] - strip[:, :-1]
            if not (is_leap := np.abs(rises, out=rises) > least).any():
                continue
        is_leap = np.pad(is_leap, ((0, 0), (1, 1)), "edge")
        points = np.flatnonzero(is_leap[:, 1:] & is_leap[:, :-1]) + rows.start * strip.shape[1]
        at = np.column_stack(np.divmod(points, strip.shape[1]))
        at = at[_is_known(raster, tuple(at.T), raster.marks)]
        # Beyond the border, the point on the other side stands in.
        around = tuple((last - np.abs(last - np.abs(at + steps[:, None]))).T)
        is_known = _is_known(raster, around, raster.marks)
        own, others = raster.values[tuple(at.T)].astype(float), raster.values[around].astype(float)
        low = others.min(axis=1, where=is_known, initial=np.inf)
        high = others.max(axis=1, where=is_known, initial=-np.inf)
        stands_out = np.maximum(own - high, low - own) > np.maximum(
            least, SPIKE_SPREADS * (high - low)
        )
        found.append(at[stands_out & (is_known.sum(axis=1) >= 5)])
    return np.concatenate(found)
