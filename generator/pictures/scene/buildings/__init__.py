"""Towns, bridges, boats, roads and fields: from what people built to what the shaders draw."""
