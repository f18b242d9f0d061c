"""On the path of the servers that tests start. Users have no SciPy, and Numba would load it."""

raise ImportError("SciPy is for the tests alone")
