"""The antique map's symbols, against the ground that they stand for and the ink that is laid."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

from generator import Recipe, draw, generate, import_heightmap
from generator.ground.biomes import BIOMES, biome_shares
from generator.pictures.map.antique.country import CELL, country_of
from generator.pictures.map.antique.drawing import scenery_of
from generator.pictures.map.antique.peaks import Peak, drawn_peak
from generator.pictures.map.inking import draw_marks
from generator.pictures.map.marks import Label, Type
from generator.pictures.map.overlay import overlay_of
from generator.pictures.map.setting_type import curved, length_of
from generator.pictures.map.sheet import marks_of
from generator.preview import preview_terrain
from tests.support.maps import LAND

ANTIQUE = LAND.replace(palette="antique")
SOUTH, EAST = np.mgrid[0:1000:257j, 0:1000:257j]


def scenery(recipe):
    terrain = preview_terrain(recipe).pictured
    return terrain, scenery_of(terrain, overlay_of(recipe, terrain))


def made(heights_m, spacing=150):
    return import_heightmap(heights_m, spacing=spacing).replace(view="map", palette="antique")


def under(grid, points):
    cells = np.array([np.imag(points), np.real(points)]) * (grid.shape[1] - 1) / 1000
    return ndimage.map_coordinates(grid.astype(float), cells, order=1, mode="nearest")


def ink(marks, *layers):
    """Where these layers really put ink, at a pixel to a unit."""
    sheet = Image.new("RGB", (1000, 1000), "#ff00ff")
    draw_marks(sheet, [mark for mark in marks if mark.layer in layers])
    return np.abs(np.asarray(sheet, int) - (255, 0, 255)).max(axis=2) > 110


def ridge(height_m):
    """It runs along the middle of the sheet, and rises from half its height in the west."""
    return 50 + height_m * (0.5 + EAST / 2000) * np.exp(-np.abs(SOUTH - 500) / 50)


def test_mountains_stand_along_a_ridge_and_grow_with_it():
    mountains = [p for p in scenery(made(ridge(2500)))[1].peaks if p.kind == "mountain"]
    feet, heights = np.array([p.foot for p in mountains]), np.array([p.height for p in mountains])
    assert len(mountains) > 15 and np.ptp(feet.real) > 800
    assert ((feet.imag - heights < 500) & (feet.imag > 500)).mean() > 0.9
    assert heights[feet.real > 700].mean() > 1.3 * heights[feet.real < 300].mean()


def test_a_low_ridge_has_only_hills_and_a_plain_has_none():
    assert {peak.kind for peak in scenery(made(ridge(250), 20))[1].peaks} == {"hill"}
    assert not scenery(made(50 + EAST / 100))[1].peaks


def test_a_cone_is_one_volcano_and_a_long_mountain_is_none():
    def volcanoes(stretch):
        heights_m = 50 + 2500 * np.exp(-np.hypot((EAST - 400) / stretch, SOUTH - 600) / 60)
        return [peak for peak in scenery(made(heights_m))[1].peaks if peak.kind == "volcano"]

    [volcano] = volcanoes(1)
    assert abs(volcano.foot.real - 400) < 8 and 0 < volcano.foot.imag - 600 < 1.3 * volcano.height
    assert not volcanoes(3)


@pytest.mark.parametrize(
    ("climate", "tree", "absent"),
    [
        ("alpine", "conifer", "palm"),
        ("temperate", "broadleaf", "palm"),
        ("tropical", "palm", "conifer"),
    ],
)
def test_trees_stand_in_forest_and_suit_the_climate(climate, tree, absent):
    terrain, (_, _, plants) = scenery(ANTIQUE.replace(climate=climate, towns=0))
    forest = ndimage.uniform_filter(terrain.cover.forest, 5)
    assert len(plants[tree]) > 50 and not len(plants[absent])
    assert (under(forest, plants[tree]) > 0.25).mean() > 0.95


@pytest.mark.slow
def test_a_continents_symbols_stand_in_their_own_biomes():
    terrain, (_, peaks, plants) = scenery(Recipe("continent", "4", view="map", palette="antique"))
    biomes = dict(zip(BIOMES, biome_shares(terrain.weather), strict=True))
    is_land = ~terrain.is_sea
    for kind, biome in ("reeds", "marsh"), ("conifer", "taiga"), ("acacia", "savanna"):
        assert under(biomes[biome], plants[kind]).mean() > 2 * biomes[biome][is_land].mean()
    tops = [peak.foot - 0.4j * peak.height for peak in peaks if peak.kind == "mountain"]
    assert np.median(under(terrain.heights_m, tops)) > np.quantile(terrain.heights_m[is_land], 0.8)


@pytest.mark.parametrize("labels", ["on", "off"])
def test_no_symbol_lies_in_water_or_under_a_name_a_town_a_road_or_a_river(labels):
    recipe = ANTIQUE.replace(labels=labels)
    terrain = preview_terrain(recipe).pictured
    marks, symbols = marks_of(terrain, recipe), ("relief", "plants")
    drawn = ink(marks, *symbols)
    assert drawn.mean() > 0.04
    south, east = np.indices(drawn.shape)
    for summit in overlay_of(recipe, terrain).summits:  # these are drawn wherever they are
        drawn &= np.hypot(east - summit[0], south - summit[1]) > 13
    drawn = ndimage.binary_erosion(drawn)  # a crown may touch a line
    bare = [m._replace(type=m.type._replace(halo="")) if isinstance(m, Label) else m for m in marks]
    assert not (drawn & ink(bare, "names", "places")).any()
    assert not (drawn & (under(terrain.is_sea, east + 1j * south) > 0.99)).any()
    for layer in "roads", "rivers":
        assert drawn[ink(marks, layer)].mean() < 0.01


def test_every_named_peak_is_drawn():
    terrain, (_, peaks, _) = scenery(ANTIQUE)
    summits = overlay_of(ANTIQUE, terrain).summits @ (1, 1j)
    assert len(summits) > 2
    for summit in summits:
        assert any(abs(summit - peak.foot) < 1.3 * peak.height + 1 for peak in peaks)


def test_a_nearer_mountain_hides_a_farther_one():
    def picture(*feet):
        sheet = Image.new("RGB", (1000, 200), "white")
        for foot in feet:
            peak, rng = Peak("mountain", foot, 60, 60), np.random.default_rng(int(foot.imag))
            draw_marks(sheet, drawn_peak(peak, np.full(3, 0.9), rng))
        return np.asarray(sheet)[105:125, 490:510]

    np.testing.assert_array_equal(picture(495 + 120j, 500 + 140j), picture(500 + 140j))
    shapes = marks_of(preview_terrain(ANTIQUE).pictured, ANTIQUE)
    bodies = [
        m for m in shapes if m.layer == "relief" and m.fill[1] in "cdef" and m.fill != "#fdfbf2"
    ]
    bases = np.array([body.lines[0][:, 1].max() for body in bodies])
    assert len(bases) > 30 and np.diff(bases).min() > -4


def test_rivers_follow_the_real_ones_and_widen_downstream():
    terrain, (courses, _, _) = scenery(ANTIQUE.replace(outline="none", extent=60))
    real = np.vstack([river.curve[:, ::-1] for river in terrain.rivers]) * 1000 / 256
    points = np.concatenate([course.line for course in courses])
    assert np.quantile(KDTree(real).query(np.c_[points.real, points.imag])[0], 0.99) < 4
    gains = np.array([course.pens[-1] - course.pens[0] for course in courses if len(course.pens)])
    assert len(gains) > 10 and (gains >= -1e-6).all() and gains.max() > 0.5


def test_ripples_keep_their_distance_from_a_round_island_and_fade():
    recipe = made(3 * (200 - np.hypot(EAST - 500, SOUTH - 500)))
    marks = marks_of(generate(recipe).pictured, recipe)

    def radii(mark):
        return np.hypot(*(np.vstack(mark.lines) - 500).T)

    [coast], ripples = ([m for m in marks if m.layer == name] for name in ("coast", "ripples"))
    assert np.abs(radii(coast) - 200).max() < 2
    assert len(ripples) > 4 and all(np.ptp(radii(ripple)) < CELL for ripple in ripples)
    assert (np.diff([200, *(radii(ripple).mean() for ripple in ripples)], 2) > 0).all()
    assert (np.diff([int(ripple.stroke[7:], 16) for ripple in ripples]) < 0).all()


def test_the_drawing_is_the_same_at_every_width_and_each_time():
    terrain = preview_terrain(ANTIQUE).pictured
    narrow = marks_of(terrain, ANTIQUE.replace(width=300))
    wide = marks_of(replace(terrain), ANTIQUE.replace(width=4000))
    for one, other in zip(narrow, wide, strict=True):
        if not isinstance(one, Label):
            np.testing.assert_array_equal(np.vstack(one.lines), np.vstack(other.lines))


@pytest.mark.parametrize("shape", [(257, 17), (17, 257)])
def test_a_strip_of_land_is_drawn_to_its_ends_with_no_more_work_than_a_square(shape):
    recipe = made(ridge(2500)[120:137].T if shape[1] == 17 else ridge(2500)[120:137])
    terrain = generate(recipe).pictured
    points = np.vstack(
        [np.vstack(m.lines) for m in marks_of(terrain, recipe) if m.layer == "relief"]
    )
    assert country_of(terrain).heights_m.size < 400_000
    assert (np.ptp(points, axis=0) / (1000, 1000 * recipe.depth_share)).max() > 0.6


def test_the_outside_of_a_study_area_is_bare_paper():
    recipe = made(np.where(np.hypot(EAST - 500, SOUTH - 500) < 450, 900 + ridge(2500), np.nan))
    pixels = np.asarray(draw(generate(recipe), recipe.replace(width=1000)))
    assert np.ptp(pixels[470:530, 18:40], axis=(0, 1)).max() == 0 < np.ptp(pixels[500, 100:200])


@pytest.mark.parametrize("lift", [-25, 25])
def test_a_curved_name_keeps_its_length_on_either_side_of_a_bend(lift):
    angles, type = np.arange(-200, 200) / 100, Type("roman", 12, "#000000")
    arc = 100 * np.column_stack([np.sin(angles), -np.cos(angles)])
    origins = np.array([run[1:3] for run in curved("", "n" * 16, type, arc, 200, lift).runs])
    assert np.hypot(*np.diff(origins, axis=0).T) == pytest.approx(length_of("n", type), rel=0.05)
