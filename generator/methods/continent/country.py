"""The character of each place, which decides the landform that its streams carve."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.land.refined.region import Region
from generator.numerics.fields import powered, smoothstep
from generator.numerics.patches import Patch, Points

ROCK_PATCH_M, ROCK_OCTAVES = 14_000, 3
FRAY_M, MOST_FRAY = 3600, 1.35  # the breadth of the bays in a floor's edge; and its widest
BAYS, ICE_PLANING = 0.75, 0.4  # their depth, as a share of its width; and how much ice takes off
SOFTNESS = 0.5  # how much gentler the ground is on weak beds
MESA_M = 9000
CONE_SLOPE = 0.62  # at the summit
FLOOR_M, PLAIN_FLOOR_M, TROUGH_M = 14, 30, 190  # half-widths of valleys that drain 1 km²
CIRQUE_KM2 = (0.2, 1.2)  # from a gully to a glacier
WIDEST_FLOOR_M = 3500
TROUGH_SLOPES = (0.42, 0.15)  # of a stream, from a gully with no floor to a full trough
FLOOR_SLOPES = (0.02, 0.0008)  # of a river, from no flood plain to a full one


class Country(NamedTuple):
    """Each is a grid, or the values at some nodes. Slopes are rise over run."""

    ceiling_m: Grid  # no ground stands much above it
    roughness: Grid  # the slope of the ceiling's own bumps
    steepness: Grid  # the slope of a stream that drains 1 km²: S = steepness / √A (Flint, 1974)
    threshold: Grid  # of the steepest hillslope
    rim: Grid  # 1 where a slope runs straight up to the ceiling, and less where it rounds off
    incision_m: Grid  # how far below the ceiling a stream of 1 km² lies, at least
    ice: Grid  # 1 where glaciers have been
    massive: Grid  # 1 where small streams have hardly cut the rock
    levelling: Grid  # how much they have flattened the large valleys
    mesas_m: Grid  # how far what is left of a higher bed stands over the ceiling
    lakes: Grid  # how thickly small ones lie
    breadth: Grid  # of flood plains, as a factor
    runoff: Grid  # 1 in wet country
    datum_m: Grid  # what rivers were graded to at the nearest shore
    raggedness: Grid  # of the shore
    fray: Grid  # of a valley's floor, as a factor on its width

    def at(self, points: Array) -> "Country":
        return Country(*(grid.ravel()[points].astype(float) for grid in self))

    def floors_m(self, area_km2: Array, slope: Array) -> Array:
        """The half-widths of valleys' floors."""
        size = powered(area_km2[None], 0.2)[0].astype(float)
        plain_m = self.breadth * (FLOOR_M + PLAIN_FLOOR_M * smoothstep(*FLOOR_SLOPES, slope))
        trough_m = TROUGH_M * (self.ice + 0.03 * self.levelling) * smoothstep(*CIRQUE_KM2, area_km2)
        trough_m *= smoothstep(*TROUGH_SLOPES, slope)
        return np.minimum(plain_m * size * size + trough_m * size, WIDEST_FLOOR_M)


def cones_m(vents: Array, patch: Patch) -> Grid:
    """Volcanoes, which steepen towards their summits."""
    heights_m, (south_m, east_m, _) = np.zeros(patch.shape, float32), patch.points
    for east, south, height_m in vents.tolist():
        reach_m = 9 * height_m
        rows = slice(*np.searchsorted(south_m, [south - reach_m, south + reach_m]))
        columns = slice(*np.searchsorted(east_m, [east - reach_m, east + reach_m]))
        if rows.start < rows.stop and columns.start < columns.stop:
            away_m = Points(south_m[rows], east_m[columns], patch.spacing_m).distances_m(
                east, south
            )
            away_m = np.maximum(away_m - 0.7 * patch.spacing_m, 0)  # so some point has the summit
            flank = np.maximum(1 - away_m / reach_m, 0)
            flank *= flank * np.sqrt(flank) / (1 + away_m * (CONE_SLOPE - 2.5 / 9) / height_m)
            heights_m[rows, columns] = np.maximum(heights_m[rows, columns], height_m * flank)
    return heights_m


def octaves_on(patch: Patch, cell_m: float, most: int) -> int:
    """How many octaves of a noise the patch can hold."""
    return min(int(cell_m / patch.spacing_m / 0.7).bit_length() - 1, most)


def country_on(region: Region, whole: Country, vents: Array, patch: Patch) -> Country:
    """The country on a patch, with the detail that its spacing can hold."""
    base, points = region.patches[-1], patch.points
    country = Country(
        base.cubic(whole.ceiling_m, points), *(base.linear(g, points) for g in whole[1:])
    )

    octaves = partial(octaves_on, patch)

    ceiling_m, steepness, threshold = country.ceiling_m, country.steepness, country.threshold
    if (count := octaves(bump_m := 2 * base.spacing_m, 6)) > 0:
        ceiling_m += (
            country.roughness * bump_m * region.noise("summits", points, bump_m, count, 0.55)
        )
    ceiling_m += country.roughness * float32(
        0.8 * patch.spacing_m
    )  # for bumps that do not show yet
    if (count := octaves(ROCK_PATCH_M, ROCK_OCTAVES)) > 0:
        rock = region.noise("rock", points, ROCK_PATCH_M, count, 0.6)
        beds = region.noise(
            "soft beds", points, ROCK_PATCH_M, count, 0.5, along=region.strike, stretch=2.2
        )
        firm = 1 - SOFTNESS * smoothstep(0.05, 0.55, beds)
        steepness *= firm * np.maximum(1.1 + 0.6 * rock, 0.4)
        threshold *= firm * np.maximum(1.08 + 0.4 * rock, 0.6)
        massive = country.massive + 1.1 * region.noise("massive", points, ROCK_PATCH_M / 2, count)
        country = country._replace(massive=np.clip(massive, 0, 1))
    if country.mesas_m.any():
        beds = region.noise("mesas", points, MESA_M, octaves(MESA_M, 5), 0.6)
        ceiling_m += country.mesas_m * smoothstep(
            0.1, 0.2, beds + 0.35 * float(np.sqrt(patch.spacing_m / MESA_M))
        )
    if (cone_m := cones_m(vents, patch)).any():
        young = smoothstep(0, 700, cone_m)
        ceiling_m += cone_m + young * (base.cubic(whole.ceiling_m, points) - ceiling_m)
        country = country._replace(
            steepness=steepness + 1.2 * young, threshold=threshold + young * (0.8 - threshold),
            incision_m=country.incision_m + young * (55 - country.incision_m),
            ice=country.ice * (1 - young), rim=country.rim + young * (1 - country.rim),
        )  # fmt: skip
    bays = region.noise("floors", points, FRAY_M, octaves(FRAY_M, 4), 0.65)
    fray = np.clip(country.fray + (BAYS - ICE_PLANING * country.ice) * bays, 0.3, MOST_FRAY)
    return country._replace(ceiling_m=np.maximum(ceiling_m, 1), fray=fray)
