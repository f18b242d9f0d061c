"""The land's depth from north to south, as a share of its width."""

# Each is a whole number of 128ths, so the southern border falls on a row of every 2ⁿ + 1 grid.
HEIGHT_SHARES = {
    "16:9": 9 / 16, "21:9": 9 / 21, "square": 1.0, "portrait": 16 / 9, "panorama": 0.5,
}  # fmt: skip
DEPTH_SHARES = {"square": 1.0, "4x3": 0.75, "16x9": 0.5625, "2x1": 0.5, "4x1": 0.25}
