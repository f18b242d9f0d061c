"""All that lies over a map's relief. It is laid out once, and is the same at every width."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.land.frame import Frame
from generator.land.terrain import Terrain
from generator.pictures.map import furniture
from generator.pictures.map.climatic import climate_key
from generator.pictures.map.furniture import LEGEND, Piece
from generator.pictures.map.grid import cell_numbers, cells_of, grid_lines, grid_notes
from generator.pictures.map.lettering import Backdrop, lettered
from generator.pictures.map.marks import WIDTH, Mark, Shape, rectangle, rounded, shifted
from generator.pictures.map.parallels import graduated_border, parallels
from generator.pictures.map.realm_marks import realm_labels, realm_marks
from generator.pictures.map.room import MARGIN, Density, Room
from generator.pictures.map.setting_type import boxes_of
from generator.pictures.map.symbols import (
    ANTIQUE,
    ATLAS,
    RADII,
    Manner,
    radius_of,
    symbol,
    way,
    works,
)
from generator.pictures.map.town_plan import has_plan, town_plan
from generator.pictures.map.typefaces import missing_letters
from generator.pictures.palettes import PALETTES
from generator.pipeline import generate, land_of
from generator.places.founding import survey_for
from generator.places.gazetteer import gazetteer_of
from generator.places.place import Gazetteer, Place
from generator.places.survey import Survey, spread
from generator.recipe.edits.setting import edits_of
from generator.recipe.place_edits import SETTLEMENTS, place_changes
from generator.recipe.recipe import Recipe

INSET = MARGIN + 5
COST_OF_HIDING = {"town": 3000, "place": 60, "road": 12}  # a point, beside one of plain land
COST_OF_MOVING, COST_OF_NO_CORNER = 0.06, 1.5  # a piece of furniture, for the sheet's whole width
WIDE_M, WIDE_ROADS = 1e6, 0.5  # on a wider map, roads are lighter than the great rivers
DISTRICT_M = 100_000  # on a narrower close-up, a realm's name would seem to be the district's own
KEY_SIZE = 257  # of the grid on which a key finds the map's biomes
RELIEF = ("peak", "pass", "range")
COST_OF_CRAGS = 0.5  # under a name, beside that of a shore or a river
LEAST_WORKS = 4  # across the smallest that is drawn
WASH = "2c"  # the opacity of the paper that is laid over the relief, so that names stand out


class Overlay(NamedTuple):
    marks: list[Mark]
    notes: list[str]  # on what could not be as it was asked
    summits: Array  # the named peaks, as rows of (east, south), where the pen is to draw them


def _points(survey: Survey, places: list[Place]) -> Array:
    lines = (rounded(place.line)[:, ::-1] * survey.cells for place in places)
    last = np.subtract(survey.is_sea.shape, 1)
    return survey.marked([np.rint(line).astype(int).clip(0, last) for line in lines])


def _backdrop(survey: Survey, gazetteer: Gazetteer, manner: Manner) -> Backdrop:
    is_shore = spread(survey.is_open_water, False) & ~survey.is_open_water
    rivers = [place for place in gazetteer.places if place.kind == "river"]
    lines = 2.5 * _points(survey, list(gazetteer.roads)) + is_shore + _points(survey, rivers)
    if manner.is_antique:  # a name there would take the place of drawn mountains
        lines += COST_OF_CRAGS * np.minimum(
            survey.slope / (np.quantile(survey.slope, 0.97) + 1e-9), 1
        )
    return Backdrop(Density(lines), Density(~survey.is_open_water))


def _interest(survey: Survey, gazetteer: Gazetteer) -> Density:
    points = [place for place in gazetteer.places if len(place.line) == 1]
    towns = [place for place in points if place.kind in SETTLEMENTS or place.id[:5] == "added"]
    grid = ~survey.is_sea + COST_OF_HIDING["road"] * _points(survey, list(gazetteer.roads))
    for places, name in (towns, "town"), (points, "place"):
        grid += COST_OF_HIDING[name] * spread(spread(spread(_points(survey, places))))
    return Density(grid)


def _furnished(
    piece: Piece, home: tuple[int, int], room: Room, interest: Density | None
) -> list[Mark]:
    """Place a piece on the border where it hides least. `home` is its usual corner, in shares."""
    steps = np.linspace(0, 1, 25)
    shares = np.array([(x, y) for x in steps for y in steps if {x, y} & {0, 1}])
    corners = INSET + shares * (
        WIDTH - 2 * INSET - piece.width,
        room.depth - 2 * INSET - piece.depth,
    )
    boxes = np.hstack([corners, np.add(corners, (piece.width, piece.depth))])
    costs = COST_OF_MOVING * np.abs(shares - home).sum(axis=1)
    costs += COST_OF_NO_CORNER * np.minimum(shares, 1 - shares).sum(axis=1) * bool(interest)
    costs = np.where(room.is_free(boxes), costs + (interest.mean(boxes) if interest else 0), np.inf)
    if np.isinf(costs[best := costs.argmin()]):
        return []
    room.take(boxes[best])
    return [shifted(mark, *corners[best]) for mark in piece.marks]


def _pieces(
    recipe: Recipe, width_m: float, kinds: set[str], manner: Manner
) -> Iterator[tuple[Piece, tuple[int, int]]]:
    if recipe.title:
        yield furniture.title(recipe.title, manner), (0, 0)
    if recipe.legend == "on" and recipe.palette == "climate":
        yield climate_key(generate(recipe.replace(size=min(recipe.size, KEY_SIZE))), manner), (1, 1)
    if recipe.legend == "on" and kinds & set(LEGEND):
        yield furniture.legend(kinds, manner), (1, 1)
    remark = "" if recipe.grid == "none" else cells_of(recipe).words
    yield furniture.scale_bar(width_m, recipe.units, manner, remark), (0, 1)
    if recipe.legend == "on" or manner.is_antique:
        yield furniture.compass(manner), (1, 0)


def _letter_notes(recipe: Recipe) -> Iterator[str]:
    texts = recipe.title, *(edit.name for edit in place_changes(recipe.settings))
    if missing := list(dict.fromkeys(c for text in texts for c in missing_letters(text))):
        yield (
            f"The map's fonts lack {' '.join(missing[:12])}{' …' * (len(missing) > 12)}, so a "
            "picture or a PDF shows boxes in their place. The other files keep them as text."
        )


def _shown(places: tuple[Place, ...], recipe: Recipe) -> list[Place]:
    """The places that a map shows. Without lettering, those are what a traveller would see."""
    if recipe.palette == "political":  # the names of realms take the room of the mountains'
        places = tuple(p for p in places if p.kind not in RELIEF or p.id.startswith("added"))
    if recipe.labels == "own":
        named = {edit.id for edit in place_changes(recipe.settings) if edit.name}
        places = tuple(
            p if p.id in named or p.id.startswith("added") else p._replace(name="") for p in places
        )
        return [p for p in places if p.name or p.kind in SETTLEMENTS or p.id.startswith("added")]
    return [place for place in places if recipe.labels == "on" or place.kind in SETTLEMENTS]


def _promoted(place: Place) -> Place:
    """On a plan, a settlement is the sheet's subject, and is lettered as a larger one would be."""
    return place._replace(kind={"town": "city", "village": "city"}.get(place.kind, place.kind))


def _works(recipe: Recipe, manner: Manner) -> Iterator[Mark]:
    """The paths and bridges that someone has built, and the outlines of pads."""
    frame = Frame.of(recipe)
    for built in land_of(recipe).works_near(frame.points()) if edits_of(recipe.settings) else ():
        line = (built.line_m[:, :2] - (frame.east_m, frame.south_m)) * (WIDTH / frame.width_m)
        if np.ptp(line, axis=0).max() > LEAST_WORKS:
            yield from works(built, manner, line, built.width_m * WIDTH / frame.width_m)


def _trails(recipe: Recipe) -> list[Array]:
    frame = Frame.of(recipe)
    trails = (edit.points for edit in edits_of(recipe.settings) if edit.tool == "trail")
    return [np.subtract(m, (frame.east_m, frame.south_m)) * (WIDTH / frame.width_m) for m in trails]


@remembered
def _overlay(recipe: Recipe, width_m: float, depth_m: float) -> Overlay:
    manner = ANTIQUE if PALETTES[recipe.palette].is_inked else ATLAS
    room, notes = Room(WIDTH * depth_m / width_m), list(_letter_notes(recipe))
    has_places = (
        recipe.towns or recipe.realms or recipe.labels == "on" or "places" in recipe.changed
    )
    gazetteer = gazetteer_of(recipe, is_to_draw=True) if has_places else Gazetteer((), ())
    places, marks = _shown(gazetteer.places, recipe), list(_works(recipe, manner))
    interest = (
        _interest(survey_for(recipe), gazetteer)
        if has_places or recipe.title or recipe.palette == "climate"
        else None
    )
    realms = realm_marks(recipe, manner)
    symbols = {p.id: "capital" if p.id in realms.capitals else p.kind for p in places}
    kinds = {*symbols.values(), *(road.kind for road in gazetteer.roads)}
    kinds -= {*SETTLEMENTS, "capital", "road", "track"} if has_plan(recipe) else set()
    kinds |= {"trail"} if (trails := _trails(recipe)) else set()
    kinds |= {"border"} if realms.borders else set()
    kinds -= {"peak"} if manner.is_antique else set()
    marks, notes = marks + realms.borders, notes + realms.notes
    pieces = [_furnished(*pair, room, interest) for pair in _pieces(recipe, width_m, kinds, manner)]
    if recipe.title and not pieces[0]:
        notes.append("The land is too narrow for its title to fit.")
    is_planned = has_plan(recipe)  # a plan has the roads, in their true widths
    marks = [*town_plan(recipe, manner), *marks] if is_planned else marks
    for kind, stride in (("ferry", 3), ("track", 1), ("road", 1))[: 1 if is_planned else None]:
        lines = [
            rounded(WIDTH * road.line, stride) for road in gazetteer.roads if road.kind == kind
        ]
        marks += way(kind, manner, lines, WIDE_ROADS if width_m > WIDE_M else 1) if lines else []
    marks += way("trail", manner, trails) if trails else []
    for place in (place for place in places if place.kind in RADII):
        room.take(
            np.tile(WIDTH * place.line, 2) + radius_of(place.kind, manner) * np.repeat([-1, 1], 2)
        )
    has_degrees = (
        recipe.legend == "on" and "latitude_north" in recipe.settings and not manner.is_antique
    )
    marks = (parallels(recipe, room, manner) if has_degrees else []) + marks
    labels = {}
    if recipe.labels != "off":
        renamed = {edit.name for edit in place_changes(recipe.settings) if edit.name}
        if realms.borders or not recipe.is_closeup or width_m > DISTRICT_M:
            named = [r for r in realms.realms if recipe.labels == "on" or r.name in renamed]
            marks += realm_labels(recipe, named, places, manner, room)
        labels = lettered(
            list(map(_promoted, places)) if is_planned else places,
            manner,
            recipe.units,
            room,
            _backdrop(survey_for(recipe), gazetteer, manner),
        )
        wanted = (p for p in places if p.name and (p.kind in SETTLEMENTS or p.name in renamed))
        if lost := [place.name for place in wanted if place.id not in labels]:
            notes.append(f"The map has no room for these names: {', '.join(lost)}.")
    summits = [p for p in places if manner.is_antique and p.kind == "peak" and p.id in labels]
    for place in (place for place in places if not manner.is_antique or place.kind != "peak"):
        if is_planned and place.kind in SETTLEMENTS:
            continue
        if place.kind in RADII and (place.id in labels or place.kind not in ("peak", "pass")):
            marks += symbol(symbols[place.id], manner, *WIDTH * place.line[0])
    marks += [label for some in labels.values() for label in some]
    if recipe.grid != "none":
        cells = cells_of(recipe)
        numbers = cell_numbers(cells, room.depth, manner) if recipe.grid_numbers == "on" else ()
        clear = [label for label in numbers if room.is_free(boxes_of(label)).all()]
        marks = [grid_lines(cells, room.depth, manner), *clear, *marks]
        notes += grid_notes(recipe)
    if labels and not manner.is_antique and PALETTES[recipe.palette].shading == 1:
        sheet = [rectangle(0, 0, WIDTH, room.depth)]
        marks.insert(0, Shape("wash", sheet, fill=manner.paper + WASH))
    marks += furniture.ruled_border(room.depth, manner) if manner.is_antique else []
    marks += graduated_border(recipe, room.depth, manner) if has_degrees else []
    marks += [mark for piece in pieces for mark in piece]
    points = np.reshape([WIDTH * place.line[0] for place in summits], (-1, 2))
    return Overlay(marks, [*gazetteer.notes, *notes], points)


def overlay_of(recipe: Recipe, terrain: Terrain) -> Overlay:
    """What lies over the recipe's map, in any view. A terrain made by hand has its own size."""
    size_m = 1000 * recipe.width_km, 1000 * recipe.width_km * recipe.depth_share
    if abs(terrain.width_m - size_m[0]) + abs(terrain.depth_m - size_m[1]) > 2 * terrain.spacing_m:
        size_m = terrain.width_m, terrain.depth_m
    return _overlay(recipe.replace(view="map", width=None, contours=None), *size_m)
