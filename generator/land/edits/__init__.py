"""Exact, local changes to a land.

Each edit is solved once, from the ground under it on a grid of its own, which makes a `Layer`. What
a layer then does at a point depends only on that point, its spacing and the ground there. So
windows still share their edges, and nothing changes beyond an edit's blend.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
