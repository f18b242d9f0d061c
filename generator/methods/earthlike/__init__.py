"""Land with a true scale. Every length is in metres, so a wider land holds more, not larger, forms.

The whole land is solved once on a base grid (`base`). Each finer level (`levels`) depends only on a
bounded neighbourhood in the level above, so any window can be grown alone, and its neighbours
agree.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
