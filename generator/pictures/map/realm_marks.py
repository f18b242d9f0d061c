"""What realms add to the things that lie over a map."""

from typing import NamedTuple

import numpy as np
import shapely

from generator.pictures.map.marks import WIDTH, Mark
from generator.pictures.map.political import BORDER_INK, TINTS, border_marks, tint_numbers
from generator.pictures.map.realm_names import realm_name
from generator.pictures.map.room import Room
from generator.pictures.map.symbols import Manner
from generator.pictures.palettes import rgb
from generator.places.place import Place
from generator.places.realms import Realm, box_of, realms_in
from generator.recipe.place_edits import SETTLEMENTS
from generator.recipe.recipe import Recipe

NAME_SHADE = 0.52  # of the colour of a realm's ribbon
NO_REALMS = "A political map tints each realm, and this land has none yet. Ask for some realms."


class RealmMarks(NamedTuple):
    realms: list[Realm]  # with their ground on the sheet
    borders: list[Mark]
    notes: list[str]

    @property
    def capitals(self) -> set[str]:
        return {realm.capital for realm in self.realms}


def realm_marks(recipe: Recipe, manner: Manner) -> RealmMarks:
    box, is_tinted = box_of(recipe), recipe.palette == "political"
    found, scale = realms_in(recipe, box), WIDTH / (box[2] - box[0])
    realms = [
        realm._replace(ground=shapely.transform(realm.ground, lambda m: (m - box[:2]) * scale))
        for realm in found.realms
    ]
    borders = border_marks([(m - box[:2]) * scale for m in found.borders], manner, is_tinted)
    return RealmMarks(realms, borders, [NO_REALMS] * (is_tinted and not recipe.realms))


def realm_labels(
    recipe: Recipe, realms: list[Realm], places: list[Place], manner: Manner, room: Room
) -> list[Mark]:
    towns = [WIDTH * place.line for place in places if place.kind in SETTLEMENTS]
    points, tints, marks = np.vstack([np.empty((0, 2)), *towns]), tint_numbers(recipe), list[Mark]()
    for realm in realms:
        ink = manner.accent if manner.is_antique else BORDER_INK
        if recipe.palette == "political":
            ribbon = TINTS[tints.get(int(realm.id.removeprefix("realm-")), 0)][1]
            ink = "#" + bytes(round(255 * NAME_SHADE * part) for part in rgb(ribbon)).hex()
        marks += realm_name(realm.name, realm.ground, points, manner, ink, room)
    return marks
