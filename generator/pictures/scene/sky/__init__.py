"""What lies over the land: the dome of the sky, and the layers of cloud."""
