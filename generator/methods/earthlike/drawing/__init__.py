"""Land that follows a sketch.

A stroke draws a cause, and erosion makes the form. Each range is eroded alone and then stood on
the ground, so drawing one changes neither the others nor distant land.
"""
