"""What rays that miss the land see: clouds, and the backdrop that they are painted on."""
