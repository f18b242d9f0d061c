"""Sunlight and skylight, the land's shadows, and how a matt surface takes them."""
