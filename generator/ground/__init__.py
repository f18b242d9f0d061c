"""What lies on the land: its cover, and its waters as grids. No height depends on this."""
