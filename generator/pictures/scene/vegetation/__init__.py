"""Trees: where they stand, their sprites, and their drawing and shadows."""
