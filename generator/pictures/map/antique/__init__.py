"""The antique map: a pen drawing of the land, on stained paper with thin washes of colour."""
