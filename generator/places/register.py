"""What is kept about a whole land's places: where each stands after the edits, and its roads.

The gazetteer and the townscapes ask it for those in a box. It finds smaller places as they do so.
"""

import math
import zlib
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.land.land import Land
from generator.pipeline import land_of
from generator.places import siting, small, ways
from generator.places.boxes import corners_of, longer_side_of, meets, widened
from generator.places.founding import founded, named_locally, survey_for, surveyed, with_changes
from generator.places.place import Place
from generator.places.staying import WATERS, ashore, surface_under
from generator.places.watercourses import longest_courses
from generator.places.ways import Way
from generator.recipe.edits.setting import edits_of
from generator.recipe.edits.tools import TOOLS
from generator.recipe.place_edits import SETTLEMENTS, place_changes
from generator.recipe.recipe import Recipe

SITED_CELLS = 2  # of a small place's tier: in a wider window, its very spot is not looked for
APPROACH_M = 128
LEAST_POOL_M = 150  # across a lake that an edit makes, for it to be given a name
STREAM_SHARE, MOST_STREAMS = 0.25, 8  # of a window's width: the shortest that is named


class Register:
    """The places of a whole land, with its edits. Lines are in metres."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe, self.edited = recipe, surveyed(recipe)
        self.grown, self.survey = (
            self.edited.replace(edits=None),
            survey_for(recipe.replace(edits=None)),
        )
        self.changes = {each.id: each for each in place_changes(recipe.settings)}
        self.edits = [edit for edit in edits_of(recipe.settings) if not TOOLS[edit.tool].cover]
        self.notes = list[str]()
        own, width_m = founded(recipe.replace(edits=None)), self.survey.terrain.width_m
        places = [place.scaled(width_m) for place in own.places]
        self.towns = [place for place in places if place.kind in SETTLEMENTS]
        # A town that someone has moved has no site, and stays where it was put.
        self._unsited = {town.id for town in self.towns if town.site and self.survey.is_continent}
        edited = {
            town.id for town in self.towns if self._edits_over(widened(town.line, siting.REACH_M))
        }
        places = [self.sited(place) if place.id in edited else place for place in places]
        self._unsited -= edited
        self.places = self.kept(places + self.christened(list(self._pools())), self.notes)
        self.notes += own.notes
        self._roads = [road.scaled(width_m) for road in own.roads]
        self._junctions = {
            tuple(end) for road in self._roads for end in road.line[[0, -1]].tolist()
        }

    @property
    def land(self) -> Land:
        return land_of(self.edited) if self.edits else self.survey.terrain.land

    def sited(self, place: Place) -> Place:
        """A continent's town on its very spot, which takes a moment to find."""
        if place.id not in self._unsited:
            return place
        return siting.sited(self.grown, place, self.survey.terrain.spacing_m)

    def approaches(self, box_m: Array) -> Iterator[tuple[Place, Way]]:
        """A continent's towns near a box, each with the way to it from where its roads meet."""
        for town in self.places:
            if town.id in self._unsited and meets(town.line, box_m, 2 * siting.REACH_M):
                line_m = np.vstack([town.line, self.sited(town).line])
                yield town, ways.way_over(self.edited, line_m, APPROACH_M)

    def approaches_in(self, box_m: Array) -> Iterator[Place]:
        for town, way in self.approaches(box_m):
            line_m = ways.refined(self.edited, way, APPROACH_M, box_m).line_m
            yield Place(f"road-{town.id}", "road", line_m, f"To {town.name}")

    def _edits_over(self, line_m: Array) -> list[Array]:
        boxes_m = (np.reshape(edit.bounds_m, (2, 2)) for edit in self.edits)
        return [box_m for box_m in boxes_m if meets(line_m, box_m)]

    def _pools(self) -> Iterator[Place]:
        for edit in (edit for edit in self.edits if edit.tool == "lake"):
            points_m, id = np.array(edit.points, float), zlib.crc32(repr(edit.points).encode())
            if (breadth_m := np.ptp(points_m, axis=0).min() + (edit.width or 0)) >= LEAST_POOL_M:
                yield Place(
                    f"pool-{id}", "lake", points_m.mean(axis=0).round()[None], breadth=breadth_m / 2
                )

    def christened(self, places: list[Place]) -> list[Place]:
        """The places with names, none of which depends on another, and the recipe's changes."""
        width_m, recipe = self.survey.terrain.width_m, self.recipe
        names = named_locally(recipe, [p.scaled(1 / width_m) for p in places], recipe.seed, None)
        own = [place._replace(name=each.name) for place, each in zip(places, names, strict=True)]
        changed = with_changes(
            self.survey, [p.scaled(1 / width_m) for p in own if p.id in self.changes], self.changes
        )
        return [p for p in own if p.id not in self.changes] + [p.scaled(width_m) for p in changed]

    def kept(self, places: list[Place], notes: list[str]) -> list[Place]:
        """The places that the edits leave. A drowned town moves ashore, and a dry lake goes."""
        left = []
        for place in places:
            if len(place.line) > 1 or not self._edits_over(place.line):
                left.append(place)
                continue
            (height_m, is_wet), is_own = (
                surface_under(self.land, place.line[0]),
                place.id[:5] == "added",
            )
            was_m, was_wet = surface_under(self.land.unedited, place.line[0])
            if place.kind in SETTLEMENTS and is_wet and not was_wet:
                moved, note = ashore(self.land, place)
                left += moved
                notes.append(note)
            elif is_own or place.kind in SETTLEMENTS or is_wet == (place.kind in WATERS):
                left.append(place if height_m == was_m else place._replace(height_m=height_m))
        return left

    def _joints(self, line_m: Array) -> Array:
        is_junction = [tuple(point) in self._junctions for point in line_m.tolist()]
        return (np.arange(len(line_m)) % ways.PART_STEPS == 0) | is_junction

    @cached_property
    def ways(self) -> list[tuple[Place, Way, Array]]:
        """Each road, its way past the edits, and its joints."""
        now = {place.id: place.line[0] for place in self.places}
        moved = {tuple(t.line[0].tolist()): now[t.id] for t in self.towns if t.id in now}
        found, spacing_m = [], self.survey.terrain.spacing_m
        for road in self._roads:
            line_m = np.array([moved.get(tuple(point), point) for point in road.line.tolist()])
            way, is_joint = (
                Way(line_m, np.full(len(line_m), road.kind == "ferry")),
                self._joints(road.line),
            )
            if road.kind == "road" and self._edits_over(line_m):
                for k in np.flatnonzero(is_joint):
                    is_joint[k] = not (
                        self._edits_over(line_m[k : k + 1])
                        and surface_under(self.land, line_m[k])[1]
                    )
                parts = [self._past_edits(part, spacing_m) for part in ways.parts_of(way, is_joint)]
                way = ways.joined(parts)
                is_joint = np.isin(
                    np.arange(len(way.line_m)), np.cumsum([len(p.line_m) - 1 for p in parts])
                )
            found.append((road, way, is_joint))
        return found

    def _past_edits(self, part: Way, spacing_m: float) -> Way:
        if not (boxes_m := self._edits_over(part.line_m)):
            return part
        margin_m = max(longer_side_of(box_m) for box_m in boxes_m) / 2
        return ways.way_over(
            self.edited, part.line_m, 2.0 ** (math.frexp(spacing_m)[1] - 2), margin_m
        )

    def roads_in(self, box_m: Array, is_close: bool) -> Iterator[Place]:
        for road, way, is_joint in self.ways:
            if is_close and meets(way.line_m, box_m, 4 * self.survey.terrain.spacing_m):
                way = ways.refined(self.edited, way, self.survey.terrain.spacing_m, box_m, is_joint)
            yield from (
                ways.stretches(road, way)
                if road.kind == "road"
                else [road._replace(line=way.line_m)]
            )

    @property
    def tiers(self) -> list[small.Tier]:
        """The sizes of small place that the land has, from the largest down."""
        has_small = self.recipe.is_to_scale and (self.recipe.towns or self.recipe.realms)
        return small.tiers_of(self.grown) if has_small else []

    def rough_in(self, tier: small.Tier, box_m: Array) -> list[Place]:
        """A tier's places in a box, unnamed and not yet sited, but for those in `adopted`."""
        found = small.settlements(self.grown, tier, box_m, self.towns)
        return [place for place in found if place.id not in self.changes]

    def small_sited(self, place: Place, is_wanted: bool) -> Place:
        is_rough = place.site and place.id.startswith(tuple(t.name for t in small.SITED_TIERS))
        is_wanted = is_wanted or bool(self._edits_over(widened(place.line, siting.SMALL_REACH_M)))
        if is_rough and is_wanted and self.survey.is_continent:
            return siting.small_sited(self.grown, place)
        return place

    def small_in(self, box_m: Array, is_to_draw: bool) -> tuple[list[Place], list[Place]]:
        """The smaller settlements, and the tracks from them."""
        places, tracks, width_m = [], list[Place](), longer_side_of(box_m)
        for tier in self.tiers:
            if width_m > small.SHOWN_CELLS * tier.cell_m:
                break
            margin_m = tier.cell_m * (width_m <= small.TRACKED_CELLS * tier.cell_m)
            near_m = widened(box_m, siting.SMALL_REACH_M)
            reach_m = margin_m or siting.SMALL_REACH_M * self.survey.is_continent
            is_exact = not is_to_draw or width_m <= SITED_CELLS * tier.cell_m
            for rough in self.christened(self.rough_in(tier, widened(box_m, reach_m))):
                place = self.small_sited(rough, is_exact and meets(rough.line, near_m))
                places += (left := self.kept([place], []))
                if left and margin_m:
                    tracks += self._track(left[0] if place is rough else rough, tier, box_m)
                    tracks += [self._lane(rough, place, width_m)] if place is not rough else []
        return places, tracks

    def _lane(self, rough: Place, place: Place, width_m: float) -> Place:
        """From where the tracks of a continent's small place meet to the place itself."""
        line_m = np.vstack([rough.line, place.line])
        if width_m < ways.SHOWN_CELLS * siting.SMALL_LOOK_M:
            line_m = ways.way_over(self.edited, line_m, siting.SMALL_LOOK_M).line_m
        return Place(f"lane-{place.id}", "track", line_m, f"To {place.name}")

    @cached_property
    def adopted(self) -> list[Place]:
        """The small places that someone has named or moved. They are wherever they were put."""
        found = [place for id in self.changes for place in small.with_id(self.grown, id)]
        return self.kept([self.small_sited(p, True) for p in self.christened(found)], [])

    def _track(self, place: Place, tier: small.Tier, box_m: Array) -> Iterator[Place]:
        if way := self.track_from(place, tier, box_m):
            way = ways.refined(self.edited, way, tier.cell_m / small.TRACK_CELLS, box_m)
            yield Place(f"track-{place.id}", "track", way.line_m, f"To {place.name}")

    def track_from(self, place: Place, tier: small.Tier, box_m: Array) -> Way | None:
        """A track to the nearest road or larger place, or else to a north-western neighbour."""
        start_m, near_m = place.line[0], widened(place.line, tier.cell_m)
        ends_m = [way.line_m[is_joint] for road, way, is_joint in self.ways if road.kind == "road"]
        for each in small.tiers_of(self.grown):
            found = (
                small.settlements(self.grown, each, near_m, self.towns)
                if each.cell_m >= tier.cell_m
                else []
            )
            ends_m += [p.line for p in found if each != tier or p.line.sum() < start_m.sum()]
        ends = np.concatenate([np.empty((0, 2)), *ends_m])
        aways_m = np.abs(ends - start_m).max(axis=1)
        if len(ends) and aways_m.min() <= tier.cell_m:
            line_m = np.array([start_m, ends[aways_m.argmin()]])
            spacing_m = tier.cell_m / small.TRACK_CELLS
            if meets(line_m, box_m, ways.MARGIN_CELLS * spacing_m):
                way = ways.way_over(self.edited, line_m, spacing_m)
                if way.is_afloat.sum() < ways.FERRY_CELLS:
                    return way
        return None

    @cached_property
    def _stems(self) -> dict[int, Place]:
        """The named rivers, by the stem that each is in the land's own network."""
        stems, reach_m = dict[int, Place](), 3 * self.survey.terrain.spacing_m
        for river in (place for place in self.places if place.kind == "river"):
            middle_m = river.line[len(river.line) // 2]
            corners = corners_of(widened(middle_m, reach_m), reach_m / 8)
            pieces = self.land.unedited.rivers_in(corners)
            is_near = (
                np.hypot(pieces.east_m[0] - middle_m[0], pieces.south_m[0] - middle_m[1])
                < reach_m / 2
            )
            if is_near.any():
                stems.setdefault(int(pieces.stem[(pieces.area_km2 * is_near).argmax()]), river)
        return stems

    def rivers_in(self, box_m: Array) -> list[Place]:
        """The named rivers along their fine courses, and the largest of the other streams."""
        courses = longest_courses(self.land, box_m)
        rivers = [
            river._replace(line=courses[stem])
            for stem, river in self._stems.items()
            if stem in courses
        ]
        least_m = STREAM_SHARE * np.ptp(box_m, axis=0).min()
        streams = [
            Place(f"stream-{stem}", "stream", line_m)
            for stem, line_m in courses.items()
            if stem not in self._stems and longer_side_of(line_m) > least_m
        ]
        return rivers + self.christened(streams[:MOST_STREAMS])


@remembered
def register_of(recipe: Recipe) -> Register:
    """The register of a whole land, whose recipe has only the settings that places depend on."""
    return Register(recipe)
