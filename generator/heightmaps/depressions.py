"""The Earth's deep inland basins. By shape alone, the edge of one looks like a coast."""

# West, south, east and north, in degrees. Each box keeps clear of the sea.
DEPRESSIONS = {
    "the Jordan Rift Valley": (35.1, 30.3, 36.0, 33.1),
    "Death Valley": (-118.0, 35.4, -116.0, 37.5),
    "the Salton Trough": (-116.6, 32.3, -115.0, 34.0),
    "the Qattara Depression": (25.0, 28.5, 29.3, 30.6),
    "the Faiyum": (30.0, 28.9, 31.2, 29.8),
    "the Turpan Depression": (88.0, 42.0, 91.0, 43.6),
    "the Danakil Depression": (39.9, 12.9, 40.9, 14.55),
    "the basin of Lake Eyre": (136.0, -30.0, 139.0, -27.0),
}


def depression_at(longitude_deg: float, latitude_deg: float) -> str:
    for name, (west, south, east, north) in DEPRESSIONS.items():
        if west <= longitude_deg <= east and south <= latitude_deg <= north:
            return name
    return ""
