"""Edits as a recipe holds them. `land.edits` carries them out."""
