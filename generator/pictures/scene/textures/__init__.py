"""Repeating patterns, and filtered reads from textures."""
