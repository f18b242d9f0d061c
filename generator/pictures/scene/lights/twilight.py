"""The light from sunset to sunrise.

Twilight is mostly light that has been scattered many times, which the daylight model leaves out. So
its sky is a sum of gradients, whose colours are given for a few depths of the sun and were chosen
by eye. They are relative to one another: the exposure is metered afterwards.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.lights.daylight import (
    COLUMNS,
    OVERCAST,
    ROWS,
    Light,
    daylight,
    irradiance,
    towards,
    triple,
)
from generator.recipe.sun import HORIZON_DEG, SkyPosition, sun_elevation_deg
from generator.vectors import Triple


class Dusk(NamedTuple):
    zenith: Triple
    horizon: Triple
    glow: Triple  # low over the sun
    arch: Triple  # above that
    belt: Triple  # of Venus, over the Earth's shadow on the other side
    direct: Triple  # the sun, then the afterglow, then the moon
    cumulus: Triple  # what lights them
    cirrus: Triple
    key: float


# By the sun's elevation in degrees.
DUSKS = {
    0.2: Dusk((0.3, 0.47, 0.9), (0.85, 1.0, 1.4), (9.0, 3.0, 0.3), (2.8, 1.7, 0.45),
              (0.75, 0.22, 0.1), (9.5, 3.7, 1.3), (9.0, 2.9, 1.0), (11.0, 5.0, 1.8), 0.92),
    -1.4: Dusk((0.26, 0.42, 0.9), (0.7, 0.78, 1.2), (7.5, 2.2, 0.2), (2.3, 1.3, 0.4),
               (0.85, 0.24, 0.2), (7.5, 2.7, 1.5), (5.5, 1.4, 0.9), (12.0, 3.4, 1.6), 0.8),
    -2.6: Dusk((0.18, 0.4, 0.92), (0.52, 0.76, 1.25), (6.5, 1.8, 0.15), (1.9, 1.1, 0.45),
               (0.5, 0.14, 0.2), (1.5, 0.7, 0.65), (1.4, 0.55, 0.6), (9.0, 2.0, 1.6), 0.66),
    -5.0: Dusk((0.09, 0.32, 0.95), (0.34, 0.68, 1.4), (4.2, 1.35, 0.1), (0.9, 0.8, 0.55),
               (0.1, 0.02, 0.05), (1.3, 1.15, 1.35), (0.4, 0.5, 0.75), (0.8, 0.65, 0.95), 0.46),
    -8.0: Dusk((0.09, 0.28, 0.85), (0.32, 0.68, 1.35), (1.4, 0.6, 0.1), (0.3, 0.45, 0.5),
               (0.0, 0.0, 0.0), (0.35, 0.45, 0.7), (0.3, 0.4, 0.7), (0.4, 0.5, 0.9), 0.3),
    -11.0: Dusk((0.12, 0.22, 0.55), (0.55, 0.8, 1.3), (0.1, 0.13, 0.16), (0.16, 0.22, 0.32),
                (0.0, 0.0, 0.0), (3.4, 5.0, 8.0), (3.4, 4.3, 5.8), (3.0, 3.8, 5.2), 0.27),
}  # fmt: skip
LOW_SUN_DEG, DAY_HORIZON = 20.0, (0.8, 1.3, 2.1)
AFTERGLOW_DEG, MOONRISE_DEG = -2.4, -8.0  # below these, each takes over as the direct light
AFTERGLOW_ELEVATION_DEG, AFTERGLOW_PENUMBRA_RAD, SUNSET_PENUMBRA_RAD = 13.0, 0.3, 0.01
STARS_DEG = (6, 11)  # the stars come out while the sun sinks between these depths
MOON_DISC = 2.6  # its radiance, in moonlights
MOON_DEG = (9.0, 30.0)  # a staged moon's elevation as night falls, and at midnight
STEEPEST_DEG = 89.0  # a light from straight above would give the shadows no way to be swept


def _sky(dusk: Dusk, elevation_deg: float) -> Array:
    up = (np.linspace(0, 1, ROWS) ** 2)[:, None, None]
    away = (np.linspace(0, 1, COLUMNS) ** 2)[:, None]  # from 0 at the sun to 1 opposite it
    belt_up = 0.06 + 0.035 * min(-elevation_deg, 5)
    sky = dusk.zenith + np.subtract(dusk.horizon, dusk.zenith) * np.exp(-up / 0.22)
    sky = sky + dusk.glow * np.exp(-up / 0.05) / (1 + (away / 0.09)) ** 1.5
    sky += dusk.arch * np.exp(-up / 0.17) * (1 - np.exp(-up / 0.03 - 0.5)) / (1 + away / 0.2) ** 2
    return sky + dusk.belt * away * np.exp(-(((up - belt_up) / (0.045 + 0.25 * up)) ** 2))


def _towards_sunset(light: Light, elevation_deg: float, cloudiness: float) -> Light:
    """Scattered only once, a low sun's light leaves the sky a dull green-grey."""
    share = np.interp(elevation_deg, (HORIZON_DEG, LOW_SUN_DEG), (0.9, 0)) * (1 - cloudiness**4)
    blue = np.interp(elevation_deg, (HORIZON_DEG, 6), (0, 1))
    first = next(iter(DUSKS.values()))
    horizon = triple(first.horizon + blue * np.subtract(DAY_HORIZON, first.horizon))
    belt = triple((1 - 0.75 * blue) * np.array(first.belt))
    dusk = _sky(first._replace(horizon=horizon, belt=belt), 0)
    sky = light.sky.copy()
    sky[..., :3] += share * (
        dusk * irradiance(sky[..., :3]).mean() / irradiance(dusk).mean() - sky[..., :3]
    )
    sky[..., 1] = np.minimum(sky[..., 1], 0.52 * (sky[..., 0] + sky[..., 2]))
    return light._replace(sky=sky)


def _moon(sun: SkyPosition, is_true: bool) -> SkyPosition:
    """The moon is always full, so a true one stands opposite the sun."""
    if is_true:
        return SkyPosition(sun.bearing_deg + 180, min(-sun.elevation_deg, STEEPEST_DEG))
    depths_deg = -MOONRISE_DEG, -sun_elevation_deg(0)
    return sun._replace(elevation_deg=float(np.interp(-sun.elevation_deg, depths_deg, MOON_DEG)))


def light_at(sun: SkyPosition, is_true: bool, cloudiness: float) -> Light:
    elevation_deg, moon = min(sun.elevation_deg, STEEPEST_DEG), _moon(sun, is_true)
    # Once the last of the dusk has gone, the sky is brightest under the moon.
    sun_bearing = (moon if elevation_deg < min(DUSKS) else sun).bearing_deg
    sunset = daylight(max(elevation_deg, HORIZON_DEG), sun_bearing, cloudiness)
    if elevation_deg > HORIZON_DEG - 0.01:
        return _towards_sunset(sunset, elevation_deg, cloudiness)
    depths = [-each for each in DUSKS]
    weights = [np.interp(-elevation_deg, depths, one) for one in np.eye(len(DUSKS))]
    dusk = Dusk(*(np.dot(weights, values) for values in zip(*DUSKS.values(), strict=True)))
    clear, sky = _sky(dusk, elevation_deg), np.zeros_like(sunset.sky)
    grey = 0.8 * irradiance(clear).mean() * OVERCAST
    sky[..., :3] = clear + (grey - clear) * 0.9 * cloudiness**4
    light = sunset._replace(
        sun=towards(sun_bearing, elevation_deg), sunlight=triple(np.array(dusk.direct)),
        high_sunlight=triple(np.array(dusk.cumulus)), skylight=triple(irradiance(sky[..., :3])),
        sky=sky, cirrus_sunlight=triple(np.array(dusk.cirrus)), key=float(dusk.key),
        penumbra_rad=SUNSET_PENUMBRA_RAD, night=float(np.interp(-elevation_deg, STARS_DEG, (0, 1))),
    )  # fmt: skip
    if elevation_deg < MOONRISE_DEG:
        return light._replace(sun=towards(*moon), disc=MOON_DISC, penumbra_rad=sunset.penumbra_rad)
    if elevation_deg < AFTERGLOW_DEG:
        glow = towards(sun_bearing, AFTERGLOW_ELEVATION_DEG)
        return light._replace(sun=glow, disc=0.0, penumbra_rad=AFTERGLOW_PENUMBRA_RAD)
    return light
