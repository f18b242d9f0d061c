"""Land from a heightmap that someone brought.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
