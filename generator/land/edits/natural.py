"""Edits that look grown. Their new ground is given its detail by the same levels as the land's."""

from functools import partial

import numpy as np

from generator.arrays import Grid
from generator.land.detailed import DetailedLand, Surface
from generator.land.edits.channels import with_rivers_kept
from generator.land.edits.footprint import corners_of, outside_m, own_patch
from generator.land.edits.landforms import LANDFORMS, RIM, RIM_M, Landform, Site
from generator.land.edits.layer import Layer, Rivers
from generator.land.edits.mouths import prolonged
from generator.land.edits.profiles import Streams
from generator.land.refined.levels import Rock, rock_at
from generator.land.refined.strata import stepped
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial
from generator.numerics.seeded import SeededNoise
from generator.recipe.edits.tools import Edit

CELLS, MOST_POINTS, MARGIN = 56, 200_000, 6  # of an edit's own patch
VALLEY_SLOPE, BENCH_SLOPE = (
    0.8,
    0.25,
)  # of the ground that is cut down to a river, or left to hold one
FEWEST_CELLS, LEAST_VALLEY_M = 20, 16.0
RAVINE_SLOPE, INCISION_M = 0.3, 1.0
REGROWN_SLOPE = 0.5  # where the ground moves by this much of a cell, its detail is all new
LEAST_DEPTH_M = 0.5  # of new water, away from its shores


class Grown(Layer):
    def __init__(self, edit: Edit, under: DetailedLand) -> None:
        super().__init__(edit)
        self.patch = patch = own_patch(edit, CELLS, MOST_POINTS, MARGIN)
        if patch.spacing_m < LEAST_VALLEY_M:  # what is finer than that is the levels' to add
            patch = own_patch(edit, FEWEST_CELLS, MOST_POINTS, MARGIN)
            self.patch = patch = Patch.round(
                corners_of(edit), min(patch.spacing_m, LEAST_VALLEY_M), MARGIN
            )
        old, streams = (
            under.surface_at(patch.points, 0),
            Streams(under.rivers_near(patch.points, 0, 0)),
        )
        away_m = outside_m(edit, patch.points, max(patch.shape) * patch.spacing_m)
        inside_m = streams.level_m[streams.on(patch, away_m) < 0]
        site = Site(
            edit, patch, SeededNoise(under.seed), old.heights_m, old.lake_levels_m, away_m,
            float(inside_m.min(initial=np.inf)),
        )  # fmt: skip
        form = LANDFORMS[edit.tool](site)
        self.shore, self.level_m, self.is_smooth = form.shore, form.level_m, form.is_smooth
        heights_m = self._drained(site, form, streams)
        self.moved_m = (heights_m - old.heights_m) * self.presence(away_m)
        self.bedrock = under.bedrock(patch, old.heights_m + self.moved_m)
        moves_m = binomial(np.abs(self.moved_m), 2) / np.float32(REGROWN_SLOPE * patch.spacing_m)
        self.regrown = (
            smoothstep(site.room_m, 0, away_m) if form.is_smooth else smoothstep(0, 1, moves_m)
        )

    def _drained(self, site: Site, form: Landform, streams: Streams) -> Grid:
        """The new heights with a valley for every river, each of which is given its new profile."""
        patch, old_m = self.patch, site.heights_m
        water_m = self._water_levels_m(patch.points, site.water_levels_m)
        streams, added = prolonged(site, form.heights_m - water_m, streams)
        is_wet, is_added = form.heights_m < water_m, np.isin(streams.along // 1, added)
        is_free = streams.on(patch, site.away_m) < self.edit.blend - 2 * patch.spacing_m
        if form.shore is None:
            is_wet &= old_m >= site.water_levels_m
        is_drowned = (streams.on(patch, binomial(is_wet, 2)) > 0.9) & is_free & ~is_added
        target_m = streams.level_m + streams.on(patch, form.heights_m - old_m)
        target_m = np.where(is_added, streams.on(patch, form.heights_m) - INCISION_M, target_m)
        least_m = np.minimum(streams.on(patch, water_m), streams.level_m)
        target_m = np.where(is_drowned, least_m, np.maximum(target_m, least_m))
        level_m, is_gone = streams.graded(target_m, is_free & ~streams.is_last, is_drowned)
        # A stream that has risen must come down to the rivers that have not.
        ravines_m = streams.on(patch, streams.sides_m(patch, level_m, RAVINE_SLOPE, is_gone))
        target_m = np.minimum(target_m, np.maximum(ravines_m, streams.level_m))
        level_m, is_gone = streams.graded(target_m, is_free & ~streams.is_last, is_drowned)
        self.changes = streams.profiles(level_m, is_gone)
        graded = streams.pieces._replace(level_m=level_m.reshape(-1, 2).T)
        self.added = graded.chosen(is_added[::2])

        sides_m, lifts_m = (
            partial(streams.sides_m, patch, is_gone=is_gone),
            level_m - streams.level_m,
        )
        steepness = 0.6 + 0.9 * site.noise("sides", 6 * patch.spacing_m, 2)
        gentle_m = sides_m(level_m, VALLEY_SLOPE / 2)
        valleys_m = gentle_m + np.maximum(steepness, 0) * (
            sides_m(level_m, VALLEY_SLOPE) - gentle_m
        )
        own_sides_m = old_m + sides_m(np.where(is_added, 0, lifts_m), BENCH_SLOPE)
        heights_m = np.minimum(form.heights_m, np.maximum(valleys_m, own_sides_m))
        benches_m = np.minimum(
            sides_m(level_m, -BENCH_SLOPE), old_m + sides_m(lifts_m, -BENCH_SLOPE)
        )
        heights_m = np.where(is_wet, heights_m, np.maximum(heights_m, binomial(benches_m)))
        return heights_m.astype(np.float32)

    def _water_levels_m(self, points: Points, old_m: Grid) -> Grid:
        if self.shore is None:
            return old_m
        return np.where(
            self.patch.linear(self.shore, points) < RIM, np.float32(self.level_m), old_m
        )

    def reshaped(self, points: Points, surface: Surface, rivers: Rivers) -> Surface:
        patch, old_m = self.patch, surface.heights_m
        regrown, moved_m = patch.linear(self.regrown, points), patch.cubic(self.moved_m, points)
        if self.is_smooth:
            rock = Rock(patch.cubic(self.bedrock.rock_m, points), np.zeros_like(old_m))
        else:
            rock = rock_at(self.bedrock, points)
        grown_m = rock.heights_m
        if self.bedrock.beds is not None and self.edit.tool == "raise":
            grown_m = stepped(grown_m, self.bedrock.beds)
        heights_m = old_m + moved_m + regrown * (grown_m - old_m - moved_m)
        levels_m, seaside = self._water_levels_m(points, surface.lake_levels_m), surface.seaside
        # The rim of a lake that was there goes on holding it.
        is_rim = (
            (surface.lake_levels_m > 0) & (levels_m == surface.lake_levels_m) & (old_m >= levels_m)
        )
        heights_m = np.where(
            is_rim, np.maximum(heights_m, np.minimum(old_m, levels_m + RIM_M)), heights_m
        )
        if self.shore is not None:
            shore = patch.linear(self.shore, points)
            most_m = (
                self.level_m - LEAST_DEPTH_M + patch.spacing_m * CELLS * np.maximum(shore + 1, 0)
            )
            heights_m = np.minimum(heights_m, most_m)
            if self.level_m:
                off_rim = np.maximum(np.abs(shore - RIM) - 0.15, 0)
                heights_m = np.maximum(
                    heights_m,
                    self.level_m + RIM_M - self.edit.reach_m * off_rim * (1 + 8 * off_rim),
                )
        if self.edit.tool in ("sea", "land"):
            seaside = np.maximum(seaside, regrown)
        presence = self.presence(outside_m(self.edit, points, self.edit.blend))
        new = Surface(
            old_m + presence * (heights_m - old_m), levels_m, surface.river_levels_m,
            surface.hollows + presence * regrown * (rock.hollows - surface.hollows),
            surface.dampness, seaside,
        )  # fmt: skip
        return with_rivers_kept(points, surface, new, rivers, 2 * patch.spacing_m)
