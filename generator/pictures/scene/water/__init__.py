"""The water's surface, and what it reflects."""
