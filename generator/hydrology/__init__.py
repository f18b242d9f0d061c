"""Lakes and rivers, found on the final heights.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
