"""Heightmaps that people bring: reading their files, naming them, and finding them again."""
