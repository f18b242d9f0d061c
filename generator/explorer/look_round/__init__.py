"""Looking round from a spot on the ground, and stepping to the next."""
