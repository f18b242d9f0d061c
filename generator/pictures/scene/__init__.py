"""The ray-traced view. `rendering` is the place to start, and docs/scene.md maps the rest.

Points are in metres east and south of the north-west corner, and up. Colours are linear RGB.
"""
