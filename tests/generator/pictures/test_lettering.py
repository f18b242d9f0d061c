import numpy as np
import pytest
from PIL import Image
from scipy.spatial import KDTree

from generator import draw, generate
from generator.pictures.map.grid import cells_of
from generator.pictures.map.inking import draw_marks
from generator.pictures.map.marks import Label
from generator.pictures.map.overlay import overlay_of
from generator.places.gazetteer import gazetteer_of
from generator.preview import preview_terrain
from generator.recipe.map_settings import MAP_SETTINGS
from tests.support.maps import KINDS, LAND
from tests.support.recipes import other_values
from tests.support.words import HOSTILE


def overlay(recipe):
    return overlay_of(recipe, preview_terrain(recipe))


def labels_of(recipe):
    return [mark for mark in overlay(recipe).marks if isinstance(mark, Label)]


def ink_of(label, depth):
    """Its pixels as they are really drawn."""
    sheet = Image.new("RGB", (1000, depth))
    draw_marks(sheet, [label._replace(type=label.type._replace(colour="#ffffff", halo=""))])
    return np.asarray(sheet.getchannel(0)) > 60


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sweep
def test_no_label_overlaps_another_or_leaves_the_sheet_and_every_town_has_one(kind):
    recipe = KINDS[kind]().replace(title="The Long and Winding Title of This Map")
    labels, depth = labels_of(recipe), round(1000 * recipe.depth_share)
    count = sum(ink_of(label, depth).astype(np.uint8) for label in labels)
    assert count.max() == 1 and count[12:-12, 12:-12].sum() == count.sum()
    lettered = " ".join(label.text for label in labels)
    assert all(p.name in lettered for p in gazetteer_of(recipe).places if p.id[:4] == "town")


def test_a_rivers_name_curves_beside_it_and_reads_from_the_west():
    recipe = KINDS["inland"]()
    rivers = {p.name: p for p in gazetteer_of(recipe).places if p.kind == "river"}
    labels = [label for label in labels_of(recipe) if label.text in rivers]
    assert len(labels) >= 3
    for label in labels:
        points = np.array([run[1:3] for run in label.runs])
        assert np.median(KDTree(1000 * rivers[label.text].line).query(points)[0]) < 20
        assert points[-1, 0] > points[0, 0] and np.ptp([run.angle for run in label.runs]) > 0


@pytest.mark.parametrize("words", HOSTILE)
def test_a_title_is_drawn_as_it_is_and_missing_letters_get_a_notice(words):
    recipe = LAND.replace(title=words, towns=0)
    assert " ".join(label.text for label in labels_of(recipe)).startswith(words)
    notes = " ".join(overlay(recipe).notes)
    assert ("fonts lack" in notes) == (words[0] in "雲Þ")
    assert ("雲 の 島" in notes) == ("雲" in words)


def test_a_players_copy_has_towns_and_roads_but_no_names():
    marks = overlay(LAND.replace(labels="off")).marks
    assert {"roads", "places"} <= {mark.layer for mark in marks}
    assert "names" not in {mark.layer for mark in marks}


@pytest.mark.parametrize(("units", "metres"), [("km", 1000), ("miles", 1609.344)])
@pytest.mark.parametrize("grid", ["hex", "square"])
def test_neighbouring_cells_are_a_cell_apart_and_lines_run_between_them(grid, units, metres):
    recipe = LAND.replace(extent=20, grid=grid, grid_cell=2, units=units, towns=0)
    middles, pitch = cells_of(recipe).middles(1000).reshape(-1, 2), 1000 * 2 * metres / 20_000
    [lines] = (mark.lines for mark in overlay(recipe).marks if mark.layer == "grid")
    assert KDTree(middles).query(middles, 3)[0][:, 1:] == pytest.approx(pitch)
    if grid == "hex":
        edges = np.vstack([(line[1:] + line[:-1]) / 2 for line in lines])
        edges = edges[((edges > 100) & (edges < 900)).all(axis=1)]
        assert KDTree(middles).query(edges, 2)[0] == pytest.approx(pitch / 2)


def test_a_grid_too_fine_to_draw_is_made_coarser_with_a_notice():
    assert "1 hex = 1 km" in overlay(LAND.replace(grid="hex", grid_cell=0.01)).notes[0]


@pytest.mark.parametrize("name", [setting.name for setting in MAP_SETTINGS])
@pytest.mark.sweep
def test_every_setting_of_a_map_changes_its_picture_and_not_its_heights(name):
    recipe = LAND.replace(grid="hex", size=65, width=220)
    if name in ("place_rules", "settled_on"):
        recipe = recipe.replace(method="earthlike", extent=12, closeup=8)
    other = recipe.replace(**{name: other_values(recipe, name)[0]})
    assert generate(other).sha256 == (terrain := generate(recipe)).sha256
    assert draw(terrain, other).tobytes() != draw(terrain, recipe).tobytes()


def test_a_map_shows_the_paths_and_pads_that_were_built():
    window = LAND.replace(closeup=1, closeup_east=4, closeup_south=4, size=65, towns=0)
    edits = [
        {"tool": "flatten", "points": [[4.1, 4.1], [4.3, 4.1], [4.2, 4.3]]},
        {"tool": "path", "points": [[4.5, 4.5], [4.9, 4.5]], "width": 10},
    ]
    pad, _, path, *_ = (m for m in overlay(window.replace(edits=edits)).marks if m.layer == "works")
    assert pad.lines[0][:3].tolist() == [[100, 100], [300, 100], [200, 300]]
    assert path.width == 10 and path.lines[0][[0, -1]].tolist() == [[500, 500], [900, 500]]
