"""The height field that is traced, and where rays meet it."""
