"""Routes cut and routed again just as `ways.refined` does it, but only as finely as is wanted.

Growing the ground is most of the cost, and a small patch costs nearly as much as a large one. A
land keeps its last patches, so parts that lie together are routed after one look at all of them.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from generator.arrays import Array
from generator.caches import remembered
from generator.numerics.patches import Patch
from generator.pipeline import land_of
from generator.places import ways
from generator.places.townscape.shire import Route
from generator.recipe.recipe import Recipe

FINEST_M = ways.SPACINGS_M[-1]
STRAYING_CELLS = 20  # a finer road stays within so many of its own cells of the coarser one
OVERHEAD_CELLS = 90  # a patch costs as much as if it were so much wider and deeper
MOST_POINTS = 185_000  # in a patch that the land will keep

Wanted = Callable[[Array, float], float]  # the spacing for a line that may stray by a margin


class Leg(NamedTuple):
    route: Route
    is_wanted: bool = True
    is_done: bool = False


@remembered
def _routed_so_far(land: Recipe) -> set[Patch]:
    """Only a hint of what needs no ground, which does no harm if it is wrong."""
    return set()


def _union(one: Patch, other: Patch) -> Patch:
    top, left = min(one.first_row, other.first_row), min(one.first_column, other.first_column)
    bottom = max(each.first_row + each.rows for each in (one, other))
    right = max(each.first_column + each.columns for each in (one, other))
    return Patch(one.spacing_m, top, left, bottom - top, right - left)


def _cost(patch: Patch) -> int:
    return (patch.rows + OVERHEAD_CELLS) * (patch.columns + OVERHEAD_CELLS)


def _groups(patches: list[Patch]) -> Iterator[list[Patch]]:
    """Groups that cost less together than apart. That of the first patch comes last."""
    groups = list[tuple[Patch, list[Patch]]]()
    for patch in patches:
        for k, (whole, members) in enumerate(groups):
            both = _union(whole, patch)
            is_cheaper = _cost(both) <= _cost(whole) + _cost(patch)
            fits = whole.spacing_m == patch.spacing_m and both.rows * both.columns <= MOST_POINTS
            if is_cheaper and fits:
                groups[k] = both, [*members, patch]
                break
        else:
            groups.append((patch, [patch]))
    return (members for _, members in reversed(groups))


def _next_m(route: Route) -> int:
    return ways.finer_than(route.spacing_m) or FINEST_M


def _cut(leg: Leg, finer_m: int, wanted: Wanted) -> Iterator[Leg]:
    route = leg.route
    is_final = route.is_final or not ways.finer_than(route.spacing_m)
    for part in ways.parts_of(route.way, ways.joints_of(route.way, route.is_joint)):
        wanted_m = wanted(part.line_m, 0 if is_final else STRAYING_CELLS * finer_m)
        is_done = wanted_m > finer_m or is_final or bool(part.is_afloat.all())
        yield Leg(route._replace(way=part, is_joint=False), wanted_m < float("inf"), is_done)


def rerouted(
    land: Recipe, routes: list[Route], wanted: Wanted, on_routed: Callable[[Route], object],
    also: Patch | None = None,
) -> list[list[Leg]]:  # fmt: skip
    """Each route's legs. `on_routed` is told of each while its ground is at hand.

    `also` is a patch that the caller is about to ask for.
    """
    found, known = [[Leg(route)] for route in routes], _routed_so_far(land)
    for finer_m in ways.SPACINGS_M:
        waiting = dict[Patch, list[tuple[list[Leg], int]]]()
        for legs in found:
            before, legs[:] = legs[:], []
            for leg in before:
                is_due = not leg.is_done and _next_m(leg.route) == finer_m
                for part in _cut(leg, finer_m, wanted) if is_due else [leg]:
                    if is_due and not part.is_done:
                        patch = ways.patch_round(part.route.way.line_m, finer_m)
                        waiting.setdefault(patch, []).append((legs, len(legs)))
                    legs.append(part)
        new = [also] if also and also.spacing_m == finer_m else []
        new += [patch for patch in waiting if patch not in known]
        for group in [*([patch] for patch in waiting if patch in known), *_groups(new)]:
            if len(group) > 1:
                land_of(land.replace(edits=None)).ground_at(reduce(_union, group).points)
            for legs, k in (place for patch in group for place in waiting.get(patch, ())):
                way = ways.way_over(land, legs[k].route.way.line_m, finer_m)
                legs[k] = Leg(Route(legs[k].route.kind, way, finer_m), True, finer_m == FINEST_M)
                on_routed(legs[k].route)
        known.update(waiting)
    return found
