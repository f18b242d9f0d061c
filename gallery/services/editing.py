"""Changing a draft, with the rules that need the land itself or the database."""

from collections.abc import Mapping
from contextlib import suppress

from gallery.limits.heightmap_use import require_heightmap
from gallery.refusals import Refusal
from gallery.services.previews import drawing_turn
from generator.explorer.viewpoints import camera_after_edit
from generator.recipe.draft import Draft
from generator.recipe.editing import Edited, edit
from generator.recipe.setting import Value

CAMERA_HELD = "The camera stays where it was."


def edited(draft: Draft, changes: Mapping[str, Value | None]) -> Edited:
    outcome = edit(draft, changes)
    recipe = require_heightmap(outcome.draft.recipe)
    with suppress(Refusal):  # on a busy server the camera stays automatic
        if (held := camera_after_edit(draft.recipe, recipe, drawing_turn)) != recipe:
            notices = [*outcome.notices, CAMERA_HELD]
            return Edited(outcome.draft.leading_to(held), notices, outcome.errors)
    return outcome
