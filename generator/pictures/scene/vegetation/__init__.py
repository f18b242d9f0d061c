"""Trees, bushes, grass and stones: their shapes, where they stand, and how they are drawn."""
