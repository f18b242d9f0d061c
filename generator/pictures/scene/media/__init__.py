"""Participating media near the ground: haze and mist."""
