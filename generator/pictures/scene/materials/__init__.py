"""What dry surfaces look like: their albedo, their bumps and their shaders."""
