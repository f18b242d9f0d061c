"""One continent holds at every zoom."""

from functools import cache

import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, generate
from generator.caches import store
from generator.numerics.patches import Points
from generator.pipeline import land_of
from generator.work import working
from tests.support.edits import climbs_m, dry_ends, outside_m, positions_m, random_edit

LAND = Recipe("continent", "3", size=129)
slow = pytest.mark.slow


@cache
def spot_km(kind):
    """A place in the highest range, or on the greatest river near its mouth."""
    terrain = generate(LAND.replace(size=257))
    if kind == "range":
        point = np.unravel_index(ndimage.uniform_filter(terrain.heights_m, 3).argmax(), (257, 257))
    else:
        point = max(terrain.rivers, key=lambda river: river.widths_m.max()).curve[-2]
    return np.array(point)[::-1] * terrain.spacing_m / 1000


def shore_km():
    middle_km = spot_km("mouth")
    for width_km in 100, 10:
        terrain = generate(window(middle_km, width_km))
        is_shore = ndimage.binary_dilation(terrain.is_sea) & ~terrain.is_sea
        middle_km = positions_m(terrain)[is_shore][is_shore.sum() // 2] / 1000
    return middle_km


def window(middle_km, width_km, **settings):
    east, south = np.clip(np.round(middle_km - width_km / 2), 0, LAND.extent - 2 * width_km)
    return LAND.replace(closeup=width_km, closeup_east=east, closeup_south=south, **settings)


def alone(recipe):
    store.forget()
    return generate(recipe)


@pytest.mark.parametrize(
    ("kind", "width_km"),
    [
        ("range", 300), ("mouth", 3),
        *(
            pytest.param(kind, km, marks=slow)
            for kind in ("range", "mouth") for km in (1000, 100, 30, 8, 0.2)
        ),
    ],
)  # fmt: skip
def test_neighbours_share_their_edges_whatever_was_grown_before(kind, width_km):
    west = window(spot_km(kind), width_km)
    east = west.replace(closeup_east=west.closeup_east + width_km)
    south = west.replace(closeup_south=west.closeup_south + width_km)
    own, beside, below = alone(west), alone(east), generate(south)
    for name in "heights_m", "water_levels_m":
        assert (getattr(own, name)[:, -1] == getattr(beside, name)[:, 0]).all()
        assert (getattr(own, name)[-1] == getattr(below, name)[0]).all()
    assert (own.cover.shares[:, -1] == beside.cover.shares[:, 0]).all()
    assert generate(west).sha256 == own.sha256


def test_a_window_is_a_part_of_a_wider_one_at_the_same_spacing():
    def heights_m(cells):
        store.forget()
        east_m, south_m = 1000 * spot_km("range").round()[:, None] + 300.0 * np.arange(cells)
        return land_of(LAND).ground_at(Points(south_m, east_m, 300.0)).heights_m

    assert (heights_m(60) == heights_m(400)[:60, :60]).all()


def test_bits_do_not_depend_on_threads():
    def on(threads):
        with working(threads):
            return alone(window(spot_km("range"), 20, size=300)).sha256

    assert on(1) == on(3)


@pytest.mark.parametrize(
    "width_km", [pytest.param(300, marks=slow), 30, pytest.param(3, marks=slow)]
)
def test_a_window_shows_the_ground_and_the_summit_of_its_parent(width_km):
    near = generate(window(spot_km("range"), width_km, size=257))
    east, south = (
        np.clip(km / 1000 - width_km / 2, 0, 3000 - 2 * width_km) for km in near.origin_m
    )
    far = generate(
        LAND.replace(closeup=2 * width_km, closeup_east=east, closeup_south=south, size=257)
    )
    columns, rows = np.moveaxis((positions_m(near) - far.origin_m) / far.spacing_m, 2, 0)
    above_m = ndimage.map_coordinates(far.heights_m, [rows, columns], order=1)
    assert np.corrcoef(above_m.ravel(), near.heights_m.ravel())[0, 1] >= 0.95
    assert near.highest_m == pytest.approx(above_m.max(), rel=0.15)


@pytest.mark.parametrize("kind", ["range", "mouth"])
@pytest.mark.parametrize(
    "width_km", [pytest.param(600, marks=slow), pytest.param(60, marks=slow), 6]
)
def test_no_river_climbs_or_ends_on_dry_ground(kind, width_km):
    terrain = generate(window(spot_km(kind), width_km, size=257))
    assert terrain.rivers and climbs_m(terrain) == 0 and not dry_ends(terrain)


@slow
def test_a_stream_can_be_followed_through_windows_from_its_spring_to_the_sea():
    """Each window is grown alone, and must take up the very reach that the last one left off."""
    land, terrain = land_of(LAND), generate(window(spot_km("range"), 16, size=129))
    pieces = land.rivers_near(terrain.frame.points(), 0, 0)
    along, levels_m, windows = pieces.along[0, pieces.level_m[0].argmax()], [np.inf], 0
    while len(found := np.flatnonzero(pieces.along[0] == along)):
        k = found[0]
        levels_m += list(pieces.level_m[:, k])
        along = pieces.onward[k] if pieces.along[1, k] % 1 == 0.5 else pieces.along[1, k]
        if along not in pieces.along[0]:
            middle_km = np.array([pieces.east_m[1, k], pieces.south_m[1, k]]) / 1000
            terrain, windows = generate(window(middle_km, 16, size=129)), windows + 1
            pieces = land.rivers_near(terrain.frame.points(), 0, 0)
    assert windows > 5 and levels_m[1] > 2000 and (np.diff(levels_m) <= 0).all()
    assert levels_m[-1] == 0 or levels_m[-1] in [
        pytest.approx(lake.level_m, abs=0.5) for lake in terrain.lakes
    ]


@pytest.mark.parametrize(
    "tool",
    [
        "raise",
        "lake",
        *(pytest.param(t, marks=slow) for t in ("sea", "land", "river", "flatten", "path")),
    ],
)
def test_an_edit_changes_nothing_beyond_its_blend_and_keeps_the_rivers_sane(tool):
    plain = window(spot_km("range") + 9, 4, size=257)
    if tool == "land":  # which needs water to fill
        plain = window(shore_km(), 4, size=257)
    middle_km = np.add((plain.closeup_east, plain.closeup_south), 2)
    edited = plain.replace(edits=[random_edit(tool, middle_km, 0.6, np.random.default_rng(1))])
    before, after, [edit] = generate(plain), generate(edited), edited.edits
    is_changed = before.heights_m != after.heights_m
    assert (
        is_changed.any() and outside_m(edit, positions_m(after))[is_changed].max() <= edit["blend"]
    )
    assert climbs_m(after) == 0


@slow
@pytest.mark.parametrize("seed", ["3", "5"])
def test_the_whole_shows_the_ground_and_the_summit_of_a_quarter_of_its_width(seed):
    land = land_of(LAND.replace(seed=seed))
    coarse = generate(LAND.replace(seed=seed))
    top = np.unravel_index(ndimage.uniform_filter(coarse.heights_m, 3).argmax(), (129, 129))
    south_m, east_m = np.clip(np.array(top) - 16, 0, 96) * coarse.spacing_m

    def heights_m(cells):
        steps_m = np.linspace(0, 750_000, cells + 1)
        return land.ground_at(Points(south_m + steps_m, east_m + steps_m, steps_m[1])).heights_m

    far_m, near_m = heights_m(256), heights_m(1024)
    assert np.corrcoef(far_m.ravel(), near_m[::4, ::4].ravel())[0, 1] >= 0.95
    assert near_m.max() == pytest.approx(far_m.max(), rel=0.15)
