"""What a method's raw field goes through on its way to metres above the sea.

Frozen: released heights depend on every bit of this package. Add beside it; never alter a result.
"""
