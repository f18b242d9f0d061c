"""Common screens, in pixels. They fill in the form; links never refer to them."""

SCREENS = {
    "Phones and tablets": {
        "iPhone 13 and 14": (1170, 2532),
        "iPhone 15 and 16": (1179, 2556),
        "iPhone 16 Pro": (1206, 2622),
        "iPhone 16 Pro Max": (1320, 2868),
        "Galaxy S24": (1080, 2340),
        "Galaxy S24 Ultra": (1440, 3120),
        "Pixel 8": (1080, 2400),
        "iPad Air 11″": (2360, 1640),
    },
    "Monitors and laptops": {
        "Full HD": (1920, 1080),
        "QHD": (2560, 1440),
        "4K": (3840, 2160),
        "5K": (5120, 2880),
        "Ultrawide": (3440, 1440),
        "Super ultrawide": (5120, 1440),
        "MacBook Air 13″": (2560, 1664),
        "MacBook Pro 14″": (3024, 1964),
    },
}
