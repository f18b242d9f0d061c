"""Arithmetic that gives the same bits on every processor.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
