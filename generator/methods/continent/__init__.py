"""A continent: plates, a climate and great rivers solved once, and an order of streams for each zoom.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
