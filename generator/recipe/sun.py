"""Where the sun stands.

A staged sun keeps the same hours everywhere, and a picture may put it on any side. A true sun
follows the hour angle H, the latitude φ and the season's declination δ:

    sin(elevation) = sin φ · sin δ + cos φ · cos δ · cos H

The hour is local solar time, so noon is when the sun is highest. Refraction is left out.
"""

import math
from typing import NamedTuple

from generator.recipe.setting import Values

NOON_DEG, HORIZON_DEG = 58.0, 1.6  # a staged sun's elevation at 12, and at 6 and 18
# The solstices and equinoxes, counted towards the land's own pole.
DECLINATIONS_DEG = {"spring": 0.0, "summer": 23.44, "autumn": 0.0, "winter": -23.44}
# North, like the shaded slopes of the ground's cover.
CLIMATE_LATITUDES_DEG = {"tropical": 12, "arid": 30, "alpine": 46, "temperate": 50, "arctic": 70}
SUNSET_DEG = -0.83  # as almanacs have it: the air lifts the sun's upper edge to the horizon


class SkyPosition(NamedTuple):
    bearing_deg: float
    elevation_deg: float


def sun_elevation_deg(hour: float) -> float:
    """The elevation of a staged sun."""
    return HORIZON_DEG + (NOON_DEG - HORIZON_DEG) * math.sin(math.pi * (hour - 6) / 12)


def staged_hour(elevation_deg: float, is_morning: bool) -> float:
    """The hour at which a staged sun comes nearest to an elevation."""
    sine = min(max((elevation_deg - HORIZON_DEG) / (NOON_DEG - HORIZON_DEG), -1), 1)
    morning = 6 + 12 / math.pi * math.asin(sine)
    return morning if is_morning else 24 - morning


class Day(NamedTuple):
    """The course of a true sun."""

    latitude_deg: float
    season: str

    @property
    def _angles(self) -> tuple[float, float]:
        declination_deg = DECLINATIONS_DEG[self.season] * (-1 if self.latitude_deg < 0 else 1)
        return math.radians(self.latitude_deg), math.radians(declination_deg)

    def sun_at(self, hour: float) -> SkyPosition:
        (latitude, declination), turn = self._angles, math.pi * (hour - 12) / 12
        east = -math.cos(declination) * math.sin(turn)
        outward, polar = math.cos(declination) * math.cos(turn), math.sin(declination)
        north = polar * math.cos(latitude) - outward * math.sin(latitude)
        up = polar * math.sin(latitude) + outward * math.cos(latitude)
        elevation = math.atan2(up, math.hypot(east, north))
        return SkyPosition(math.degrees(math.atan2(east, north)) % 360, math.degrees(elevation))

    def hour_at(self, elevation_deg: float, is_morning: bool) -> float:
        """The hour at which the sun comes nearest to an elevation."""
        latitude, declination = self._angles
        rise = math.sin(math.radians(elevation_deg)) - math.sin(latitude) * math.sin(declination)
        cosine = min(max(rise / (math.cos(latitude) * math.cos(declination)), -1), 1)
        from_noon = 12 / math.pi * math.acos(cosine)
        return 12 - from_noon if is_morning else 12 + from_noon


def latitude_deg(settings: Values, south_share: float) -> float:
    """The latitude at a share of the way from the whole land's northern border to its southern."""
    if "latitude_north" in settings:
        north, south = (float(settings[f"latitude_{side}"]) for side in ("north", "south"))
        return north + (south - north) * min(max(south_share, 0), 1)
    if not isinstance(own := settings.get("latitude", ""), str):
        return own
    return CLIMATE_LATITUDES_DEG[str(settings.get("climate", "temperate"))]
