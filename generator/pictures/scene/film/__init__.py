"""From samples to pixels: anti-aliasing and tone mapping."""
