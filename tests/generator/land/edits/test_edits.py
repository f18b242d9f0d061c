"""What every tool promises, on grown, drawn and imported land."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.ndimage import label

from generator import PRESETS, Recipe, generate, import_heightmap
from generator.caches import store
from generator.explorer.map_marks import marks_of
from generator.recipe.edits.tools import TOOLS
from generator.work import working
from tests.support.crossings import CROSSINGS, HIGHLANDS, IN_THE_RIVER
from tests.support.edits import climbs_m, dry_ends, outside_m, positions_m, random_edit
from tests.support.heightmaps import geotiff

GROWN = Recipe("earthlike", "edits", landform="highlands", extent=12, size=129)
DRAWN = Recipe("earthlike", "edits", extent=12, size=129, sketch=PRESETS["drawn-island"].sketch)
SIZE_KM, WINDOW_KM = 0.4, 2


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    path = tmp_path_factory.mktemp("survey") / "survey.tif"
    heights_m = generate(GROWN.replace(outline="coast", size=401)).heights_m
    path.write_bytes(geotiff(np.maximum(heights_m, 0)))
    return import_heightmap(path).replace(spacing=30, size=129)


@pytest.fixture(params=["grown", "drawn", "imported"])
def land(request):
    return {"grown": GROWN, "drawn": DRAWN}.get(request.param) or request.getfixturevalue("survey")


def window_round(land, middle_km, width_km=WINDOW_KM):
    east, south = np.clip(np.subtract(middle_km, width_km / 2), 0, 12 - 2 * width_km).round(2)
    return land.replace(closeup=width_km, closeup_east=east, closeup_south=south)


def middle_of(window):
    return np.add((window.closeup_east, window.closeup_south), window.closeup / 2)


def on_a_river(land, chance, share=None):
    whole = generate(land)
    river = max(chance.choice(whole.rivers, 4), key=lambda each: len(each.curve))
    place = river.curve[int((len(river.curve) - 1) * (share or chance.uniform(0.4, 1)))]
    return window_round(land, place[::-1] * whole.spacing_m / 1000)


def edited_on_a_river(land, tool):
    chance = np.random.default_rng(list(tool.encode()))
    window = on_a_river(land, chance, 1 if tool == "land" else None)
    return window, window.replace(edits=[random_edit(tool, middle_of(window), SIZE_KM, chance)])


@pytest.mark.parametrize("tool", TOOLS)
def test_beyond_its_blend_nothing_changes_and_rivers_stay_sane(land, tool):
    window, edited = edited_on_a_river(land, tool)
    before, after, [edit] = generate(window), generate(edited), edited.edits
    is_beyond = outside_m(edit, positions_m(after)) > edit["blend"]
    is_moved = before.heights_m != after.heights_m
    assert not is_moved[is_beyond].any()
    np.testing.assert_array_equal(before.water_levels_m[is_beyond], after.water_levels_m[is_beyond])
    if kind := TOOLS[tool].cover:
        assert not is_moved.any()
        assert (getattr(after.cover, kind)[outside_m(edit, positions_m(after)) < 0] == 1).all()
        np.testing.assert_array_equal(before.cover.shares[is_beyond], after.cover.shares[is_beyond])
    elif tool != "land" or (before.heights_m < before.water_levels_m)[~is_beyond].any():
        assert is_moved.any()
    assert climbs_m(after) <= 0 and set(dry_ends(after)) <= set(dry_ends(before))
    assert after.height_range_m[0] <= after.lowest_m <= after.highest_m <= after.height_range_m[1]
    assert (after.cover.shares.sum(axis=2) == 255).all()


@pytest.mark.parametrize("tool", TOOLS)
def test_neighbouring_windows_share_their_edges_through_it(land, tool):
    _, edited = edited_on_a_river(land, tool)
    half = edited.replace(closeup=WINDOW_KM / 2)
    east, south = (round(km + WINDOW_KM / 2, 3) for km in (half.closeup_east, half.closeup_south))
    own, beside, below = map(
        generate, [half, half.replace(closeup_east=east), half.replace(closeup_south=south)]
    )
    for grid in "heights_m", "water_levels_m":
        np.testing.assert_array_equal(getattr(own, grid)[:, -1], getattr(beside, grid)[:, 0])
        np.testing.assert_array_equal(getattr(own, grid)[-1], getattr(below, grid)[0])
    np.testing.assert_array_equal(own.cover.shares[:, -1], beside.cover.shares[:, 0])


def piled_up(land, count=16):
    chance = np.random.default_rng(3)
    window = on_a_river(land, chance)
    edits = [
        random_edit(tool, middle_of(window) + chance.uniform(-0.6, 0.6, 2), 0.3, chance)
        for tool in np.resize(list(TOOLS)[:9], count)
    ]
    return window.replace(edits=edits, size=257)


def test_piled_edits_give_the_same_bits_on_any_number_of_threads_and_in_any_order_of_asking(land):
    recipe, hashes = piled_up(land), set()
    for threads in 1, 3:
        store.forget()
        with working(threads):
            if threads > 1:
                generate(recipe.replace(closeup=0.5, size=33))
            hashes.add(generate(Recipe.from_link(recipe.link)).sha256)
    assert len(hashes) == 1


def test_a_later_edit_changes_nothing_beyond_its_own_blend_of_those_under_it():
    recipe = piled_up(GROWN, 12)
    before, after = generate(recipe.replace(edits=recipe.edits[:-1])), generate(recipe)
    is_beyond = outside_m(recipe.edits[-1], positions_m(after)) > recipe.edits[-1]["blend"]
    np.testing.assert_array_equal(before.heights_m[is_beyond], after.heights_m[is_beyond])


@pytest.fixture(scope="module")
def upland():
    """A window round a hilltop, where no river is near."""
    whole = generate(GROWN.replace(size=257))
    inner = whole.heights_m[30:170, 30:170]
    row, column = np.add(np.unravel_index(inner.argmax(), inner.shape), 30) * whole.spacing_m / 1000
    return window_round(GROWN, (column, row), 1).replace(size=501)


@pytest.mark.parametrize(("tool", "sign"), [("raise", 1), ("lower", -1)])
@pytest.mark.parametrize("width", [20, 400])
def test_the_middle_moves_by_about_the_height(upland, tool, sign, width):
    edit = {
        "tool": tool,
        "points": [middle_of(upland).tolist()],
        "height": 0.3 * width,
        "width": width,
    }
    moved_m = generate(upland.replace(edits=[edit])).heights_m - generate(upland).heights_m
    assert moved_m[250, 250] == pytest.approx(sign * 0.3 * width, rel=0.2)


@pytest.mark.parametrize("height", [None, 85, 412.25])
def test_a_pad_is_level_at_its_height_or_at_the_mean_of_its_ground(land, height):
    window, edited = edited_on_a_river(land, "flatten")
    window, edit = window.replace(size=401), edited.edits[0] | {"height": height}
    before, after = generate(window), generate(window.replace(edits=[edit]))
    is_on = outside_m(edit, positions_m(after)) <= 0
    assert np.ptp(after.heights_m[is_on]) == 0
    mean_m = np.maximum(before.heights_m, before.water_levels_m)[is_on].mean()
    assert after.heights_m[is_on][0] == pytest.approx(height or mean_m, abs=0.005 if height else 1)


def along(terrain, places_m):
    columns, rows = ((places_m - terrain.origin_m) / terrain.spacing_m).T
    return ndimage.map_coordinates(terrain.heights_m.astype(float), [rows, columns], order=1)


@pytest.mark.parametrize("grade", [0.03, 0.12])
def test_a_path_keeps_its_grade_and_is_level_across(land, grade):
    window = on_a_river(land, np.random.default_rng(1))
    window = window_round(land, middle_of(window), 0.5).replace(size=1001)
    line_km = middle_of(window) + np.array([[-0.2, -0.2], [0, -0.1], [-0.1, 0.1], [0.2, 0.2]])
    terrain = generate(window.replace(edits=[{"tool": "path", "points": line_km, "grade": grade}]))
    for start, end in zip(1000 * line_km, 1000 * line_km[1:], strict=False):
        length_m = np.linalg.norm(end - start)
        places_m, aside = np.linspace(start, end, 200), (end - start)[::-1] * (1, -1) / length_m
        heights_m = along(terrain, places_m)
        assert np.abs(np.diff(heights_m)).max() <= grade * length_m / 199
        for offset_m in -2.2, 2.2:
            assert np.abs(along(terrain, places_m + offset_m * aside) - heights_m).max() < 0.02


def test_a_path_from_a_pad_starts_at_its_level_and_leaves_it_level():
    pad = [[6, 6], [6.1, 6], [6.1, 6.1], [6, 6.1]]
    window = GROWN.replace(closeup=0.6, closeup_east=5.9, closeup_south=5.8, size=601)
    height = round(float(generate(window).heights_m[250, 150])) + 25
    edits = [
        {"tool": "flatten", "points": pad, "height": height},
        {"tool": "path", "points": [[6.05, 6.05], [6.45, 6.05]], "grade": 0.05},
    ]
    heights_m = generate(window.replace(edits=edits)).heights_m
    assert np.abs(heights_m[201:300, 101:200] - height).max() <= 0.01
    assert 0 < np.abs(np.diff(heights_m[250, 150:550])).max() <= 0.05


def crossing(name):
    recipe = HIGHLANDS.replace(edits=CROSSINGS[name])
    terrain = generate(recipe)
    assert len(terrain.rivers) == len(generate(HIGHLANDS).rivers)
    works = terrain.land.works_near(terrain.frame.points())
    widest = max((each for each in works if each.water_m), key=lambda each: len(each.line_m))
    return widest, float(terrain.heights_m[IN_THE_RIVER]), marks_of(recipe)["notes"]


def test_a_path_that_can_get_down_to_a_shallow_river_fords_it():
    ford, height_m, notes = crossing("ford")
    assert (ford.kind, notes) == ("ford", [])
    assert ford.water_m - height_m == pytest.approx(0.35, abs=0.02)


def test_one_that_cannot_is_a_bridge_and_the_map_says_why():
    bridge, height_m, notes = crossing("bridge")
    assert bridge.kind == "bridge" and height_m > bridge.water_m + 10
    assert "For a ford" in notes[0]


def test_a_river_that_stops_short_of_another_joins_it_and_makes_no_pond():
    before, after = generate(HIGHLANDS), generate(HIGHLANDS.replace(edits=CROSSINGS["tributary"]))
    assert len(after.rivers) > len(before.rivers) and len(after.lakes) == len(before.lakes)


def test_a_path_that_would_cut_down_a_mountain_says_so_and_a_trail_cuts_nothing():
    line = {"points": [[2, 2], [6, 6], [10, 9]]}
    path, trail = (GROWN.replace(edits=[line | {"tool": tool}]) for tool in ("path", "trail"))
    assert any("use Trail" in note for note in marks_of(path)["notes"])
    assert generate(trail).sha256 == generate(GROWN).sha256
    assert [way["kind"] for way in marks_of(trail)["ways"]] == ["trail"]


@pytest.mark.parametrize("cover", [{"latitude": 5}, {"latitude": 68}, {"climate": "arid"}], ids=str)
def test_an_edit_leaves_a_surveys_cover_alone_beyond_its_blend(survey, cover):
    land = survey.replace(**cover)
    edited = land.replace(edits=[{"tool": "flatten", "points": [[0.2, 0.2]]}])
    before, after = (generate(each).cover.shares[20:, 20:] for each in (land, edited))
    np.testing.assert_array_equal(before, after)


def test_a_short_river_digs_no_pits_beside_it_and_keeps_the_files_scale():
    river = {"tool": "river", "points": [[14.265, 20.85], [14.255, 20.802]], "width": 18}
    before, after = generate(HIGHLANDS), generate(HIGHLANDS.replace(edits=[river]))
    assert label(after.heights_m < before.heights_m - 0.1)[1] == 1
    assert after.height_range_m == before.height_range_m


@pytest.mark.parametrize("tool", ["lake", "sea", "land"])
def test_the_middle_of_an_outline_is_what_it_says(land, tool):
    _, edited = edited_on_a_river(land, tool)
    terrain, [edit] = generate(edited).pictured, edited.edits
    is_inner = outside_m(edit, positions_m(terrain)) < -0.6 * edit["blend"]
    is_wet = (terrain.heights_m < terrain.water_levels_m)[is_inner]
    assert is_wet.mean() < 0.2 if tool == "land" else is_wet.all()
    if tool != "land":
        assert len(levels_m := np.unique(terrain.water_levels_m[is_inner])) == 1
        assert (levels_m[0] > 0) == (tool == "lake")


def test_a_river_runs_into_a_new_lake_and_out_again():
    window = on_a_river(GROWN, np.random.default_rng(2), 0.6)
    lake = {"tool": "lake", "points": [middle_of(window).tolist()], "width": 500, "blend": 120}
    terrain = generate(window.replace(edits=[lake]))
    is_lake = terrain.water_levels_m == terrain.water_levels_m[64, 64]
    away = ndimage.distance_transform_edt(~(is_lake & (terrain.heights_m < terrain.water_levels_m)))
    ends = np.array([away[tuple(river.points[[0, -1]].T)] for river in terrain.rivers])
    assert (ends[:, 1] <= 2).any() and ((ends[:, 0] <= 2) & (ends[:, 1] > 10)).any()


def test_no_edit_moves_the_automatic_camera():
    from generator.pictures.scene.composition import camera_for

    edited = GROWN.replace(
        edits=[{"tool": "raise", "points": [[6, 6]], "height": 900, "width": 3000}]
    )
    assert camera_for(generate(edited), edited) == camera_for(generate(GROWN), GROWN)
