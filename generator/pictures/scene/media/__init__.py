"""Participating media: haze, mist, rain and clouds, and the shafts of light in them."""
