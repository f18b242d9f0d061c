"""A continent: its plates, climate and great rivers, and an order of streams for each zoom.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
