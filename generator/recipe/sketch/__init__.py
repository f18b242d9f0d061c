"""A drawing as a setting: its strokes, and how they are packed into a link."""
