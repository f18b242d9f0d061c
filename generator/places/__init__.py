"""Towns, roads and names. They are frozen with the link, so all here is as exact as the heights."""
