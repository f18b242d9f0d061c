"""What water, ice and gravity do to land. Lengths and heights are in any one unit.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
