"""Starting points. They fill in the form; links never refer to them, so they may change."""

from typing import NamedTuple

from generator.recipe.recipe import Recipe


class Preset(NamedTuple):
    slug: str
    title: str
    description: str
    recipe: Recipe


DRAWN_ISLAND = [
    {"tool": "land", "points": [
        [0.08, 0.62], [0.14, 0.4], [0.3, 0.33], [0.36, 0.14], [0.58, 0.08], [0.84, 0.2],
        [0.93, 0.44], [0.8, 0.56], [0.66, 0.52], [0.6, 0.64], [0.74, 0.78], [0.6, 0.92],
        [0.36, 0.88], [0.26, 0.74],
    ]},
    {"tool": "range", "points": [[0.4, 0.3], [0.58, 0.22], [0.78, 0.32]], "height": 2100},
    {"tool": "hills", "points": [[0.2, 0.52], [0.3, 0.6]], "height": 450},
    {"tool": "volcano", "points": [[0.56, 0.79]], "height": 1000},
    {"tool": "river", "points": [[0.5, 0.33], [0.44, 0.5], [0.42, 0.66], [0.3, 0.8]]},
]  # fmt: skip

CATALOGUE = (
    Preset(
        "mirror-lake",
        "Mirror lake",
        "An autumn afternoon, from the stones at the water's edge.",
        Recipe(
            "earthlike", "lost-peak-51806", landform="fjords", age=0.35, ruggedness=0.49,
            shot="lake", hour=16.55, season="autumn", cloudiness=0.37,
            direction=253, tilt=1.5, lens=23, stand_east=25.379, stand_south=9.669, sun=333,
        ),
    ),
    Preset(
        "continent",
        "A continent",
        "Ranges, deserts and great rivers across 3,000 km. Zoom in anywhere, down to the grass.",
        Recipe("continent", "5", towns=24),
    ),
    Preset(
        "continent-peaks",
        "Peaks of a continent",
        "One valley of that continent, seen from the ground.",
        Recipe("continent", "5", view="scene"),
    ),
    Preset(
        "fjord-sunset",
        "Sunset in the sound",
        "Straight into the sun, as it meets the sea.",
        Recipe(
            "earthlike", "hollow-sound-42790", landform="fjords", age=0.22, ruggedness=0.53,
            shot="coast", hour=18, lighting="ahead", season="autumn", cloudiness=0.4,
        ),
    ),
    Preset(
        "above-the-clouds",
        "Above the clouds",
        "A wooded volcano at sunrise, over a sea of cloud.",
        Recipe(
            "earthlike", "copper-pike-99258", landform="volcano", climate="tropical",
            ruggedness=0.7, shot="vista", hour=6.4, weather="cloud-sea",
        ),
    ),
    Preset(
        "moonlit-range",
        "Moonlit range",
        "Snow and stars, from the bank of a river.",
        Recipe(
            "earthlike", "amber-pike-59920", outline="none", age=0.37, ruggedness=0.4, extent=36,
            shot="meadow", hour=21.05, season="autumn", cloudiness=0, haze=0.2,
            direction=104, tilt=-4.1, lens=24, stand_east=21.159, stand_south=34.378, sun=204,
        ),
    ),
    Preset(
        "canyon-floor",
        "Canyon floor",
        "Morning in the grass beneath the walls.",
        Recipe(
            "earthlike", "last-peak-67894", landform="canyons", age=0.38, ruggedness=0.7,
            shot="meadow", hour=8.35, cloudiness=0.17, haze=0.18,
        ),
    ),
    Preset(
        "misty-ridges",
        "Misty ridges",
        "Range behind range, with mist in the valleys.",
        Recipe(
            "earthlike", "dark-sound-16557", outline="none", climate="temperate", age=0.39,
            ruggedness=0.74, extent=30, summit=2700, shot="vista", hour=17.35, lighting="ahead",
            season="autumn", cloudiness=0, haze=0.6, mist=0.3,
        ),
    ),
    Preset(
        "alpenglow",
        "Alpenglow",
        "The last light on the summits, above a frozen lake.",
        Recipe(
            "earthlike", "rough-firth-52179", outline="none", climate="temperate", age=0.43,
            ruggedness=0.74, extent=30, summit=2700, stand_east=24.609, stand_south=16.758,
            eye_height=208, direction=345, tilt=-2.4, lens=28, hour=18, sun=117, season="winter",
            cloudiness=0.07, haze=0.2,
        ),
    ),
    Preset(
        "karst-bay",
        "Karst bay",
        "Limestone towers in a warm, shallow sea.",
        Recipe(
            "earthlike", "coron", landform="karst", age=0.35, ruggedness=0.74,
            shot="coast", hour=17.5, cloudiness=0.23,
        ),
    ),
    Preset(
        "granite-island",
        "Granite island",
        "An island of mountains at true scale, cut by rivers, ice and frost.",
        Recipe("earthlike", "thule"),
    ),
    Preset(
        "long-fjord",
        "Long fjord",
        "An arm of the sea between the walls that a glacier left.",
        Recipe("earthlike", "lyse", landform="fjords"),
    ),
    Preset(
        "mountain-face",
        "Mountain face",
        "A close-up of five kilometres, with points five metres apart.",
        Recipe("earthlike", "tidewater", extent=18, closeup=5, closeup_east=6, closeup_south=6),
    ),
    Preset(
        "dune-sea",
        "Dune sea",
        "Great dunes with smaller ones on their backs, and slip faces in their lee.",
        Recipe("earthlike", "erg", landform="dunes", hour=17.3, cloudiness=0.08),
    ),
    Preset(
        "river-meadows",
        "River meadows",
        "One square kilometre of lowland at one metre, ready to build on.",
        Recipe("earthlike", "wold", landform="lowlands", hour=17.2).replace(
            closeup=1, closeup_east=3.5, closeup_south=3.5
        ),
    ),
    Preset(
        "drawn-island",
        "A drawn island",
        "Five strokes: a coast, a range, hills, a volcano and a river.",
        Recipe("earthlike", "quill", extent=30, sketch=DRAWN_ISLAND, shot="vista"),
    ),
    Preset(
        "realms",
        "Six realms",
        "A political map of a continent, whose borders follow its rivers and crests.",
        Recipe("continent", "5", towns=24, realms=6, palette="political"),
    ),
    Preset(
        "endpaper",
        "An endpaper",
        "The same continent in ink, with its mountains and woods drawn by the pen.",
        Recipe("continent", "5", towns=24, realms=6, palette="antique", title="The Known Lands"),
    ),
    Preset(
        "settled-isle",
        "A settled isle",
        "Towns, roads and names, with hexes to travel by.",
        Recipe(
            "earthlike", "nordheim", landform="fjords", outline="island", view="map",
            palette="antique", towns=14, title="Nordheim", name_style="norse", grid="hex",
        ),
    ),
    Preset(
        "whole-region",
        "A whole region",
        "Four hundred kilometres of ranges, foothills, plains and long rivers.",
        Recipe("earthlike", "atlas", extent=400, view="map"),
    ),
    Preset(
        "alpine-island",
        "Alpine island",
        "Ranges raised by uplift and carved by rivers, with snow on the summits.",
        Recipe("world", "misty-isle"),
    ),
    Preset(
        "fjords",
        "Fjords",
        "Troughs that ice cut below the level of the sea.",
        Recipe("world", "lofoten", landform="fjords"),
    ),
    Preset(
        "canyons",
        "Canyons and mesas",
        "Rivers cut down through hard and soft beds of rock.",
        Recipe("world", "painted-desert", landform="canyons", hour=17.1, cloudiness=0.2),
    ),
    Preset(
        "volcano",
        "Volcano",
        "A young cone with a crater, scored by radial gullies.",
        Recipe("world", "cinder", landform="volcano", hour=17.5),
    ),
    Preset(
        "karst-towers",
        "Karst towers",
        "Limestone dissolved down to a plain, leaving towers between the rivers.",
        Recipe("world", "dragon-bay", landform="karst", hour=7.5, haze=0.5, mist=0.15),
    ),
    Preset(
        "highland-lakes",
        "Highland lakes",
        "Old, rounded hills, with lakes in the basins that ice scoured.",
        Recipe("world", "glen", landform="highlands"),
    ),
    Preset(
        "skerries",
        "Skerries",
        "Low, ragged rocks, ground smooth along their grain.",
        Recipe("world", "outer-skerries", landform="skerries", cloudiness=0.18),
    ),
    Preset(
        "first-light",
        "First light",
        "The sun on the summits, and mist still lying in the valleys.",
        Recipe("world", "daybreak", hour=6.3, mist=0.3),
    ),
    Preset(
        "arctic-range",
        "Arctic range",
        "Snow almost down to the sea, seen from the air.",
        Recipe("world", "svalbard", climate="arctic", framing="aerial", hour=17.2),
    ),
    Preset(
        "museum-model",
        "Museum model",
        "A stretch of fjord country, cut out as a block.",
        Recipe("world", "specimen", landform="fjords", framing="block", hour=15.5),
    ),
    Preset(
        "atlas-sheet",
        "Atlas sheet",
        "Shaded relief with ground cover, rivers and contours.",
        Recipe("world", "survey", view="map", contours="on"),
    ),
    Preset(
        "treasure-map",
        "Treasure map",
        "Ink on old paper, for a game.",
        Recipe("world", "treasure", view="map", palette="antique"),
    ),
    Preset(
        "ridged-noise",
        "Ridged noise",
        "Gradient noise folded into crests, and warped.",
        Recipe(
            "gradient-noise", "crests", style="ridged", warp=0.25, outline="island", extent=22
        ),
    ),
    Preset(
        "weathered-fractal",
        "Weathered fractal",
        "A diamond-square island after rain and rivers have been at it.",
        Recipe(
            "diamond-square", "weathered", outline="island", weathering=0.6, extent=22
        ),
    ),
    Preset(
        "cornish-coast",
        "Cornish coast",
        "Subdivision with little erosion: a rocky shore of coves and stacks.",
        Recipe("subdivision", "cornwall", erosion=1.8, water=0.45, summit=600),
    ),
    Preset(
        "scottish-hills",
        "Scottish hills",
        "Subdivision with much erosion: smooth, rounded hills between lochs.",
        Recipe(
            "subdivision", "scotland", peaks=12, erosion=4.5, smoothing=5, water=0.25, summit=900
        ),
    ),
    Preset(
        "spikes",
        "Spikes",
        "Subdivision with no erosion: the noise never fades, and the land is all spikes.",
        Recipe("subdivision", "spikes", erosion=1, size=80, summit=2600, view="surface"),
    ),
    Preset(
        "classic-square",
        "The 60 × 60 square",
        "Subdivision on a small square grid, where every cell can be seen.",
        Recipe("subdivision", "square", peaks=6, size=60, summit=2200, view="surface"),
    ),
    Preset(
        "classic-window",
        "The 120 × 30 window",
        "A wide, shallow strip with a lowered foreground and steepened peaks.",
        Recipe(
            "subdivision", "window", peaks=10, foreground=1, steepness=1.6, water=0.25,
            shape="4x1", size=120, view="surface", direction=0, tilt=22,
        ),
    ),
    Preset(
        "midpoint-wireframe",
        "Midpoint wireframe",
        "Recursive midpoint displacement as a bare mesh.",
        Recipe("midpoint", "mesh", size=65, summit=2400, view="wireframe"),
    ),
    Preset(
        "midpoint-copper",
        "Midpoint in copper",
        "The classic colours: one blue, a copper ramp and white tops, with cliffs along the seams.",
        Recipe("midpoint", "copper", size=129, summit=2400, view="surface", palette="copper"),
    ),
    Preset(
        "midpoint-filtered",
        "Midpoint, filtered",
        "The same land after a 3 × 3 mean, which softens the cliffs.",
        Recipe(
            "midpoint", "copper", size=129, summit=2400, smoothing=3, view="surface",
            palette="copper",
        ),
    ),
    Preset(
        "diamond-square-map",
        "Diamond-square map",
        "Normal displacements on 513 points, with a fractal dimension of 2.3.",
        Recipe("diamond-square", "atlas", hurst=0.7, size=513, water=0.45, view="map"),
    ),
    Preset(
        "clouds",
        "Clouds",
        "Six layers of spline noise, shown only where they pass a threshold.",
        Recipe("spline-noise", "cumulus", view="clouds"),
    ),
    Preset(
        "thai-islands",
        "Thai islands",
        "The cloud field as land: steep, round-topped islands.",
        Recipe("spline-noise", "andaman", density=4, size=200, summit=900, view="surface"),
    ),
    Preset(
        "thai-islands-filtered",
        "Thai islands, filtered",
        "The same islands after a 3 × 3 mean.",
        Recipe(
            "spline-noise", "andaman", density=4, size=200, summit=900, smoothing=3, view="surface"
        ),
    ),
)  # fmt: skip

PRESETS = {preset.slug: preset.recipe for preset in CATALOGUE}
