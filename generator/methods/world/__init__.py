"""Land grown by uplift and carved by rivers, on ever finer grids.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
