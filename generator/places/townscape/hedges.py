"""Hedges and walls on the edges of fields. An edge that two fields share gets only one."""

import numpy as np
import shapely

from generator.places.built import Hedge
from generator.places.townscape.fields import Parcel, points_of

SHORTEST_M, BESIDE_M = 10.0, 0.5
FENCED_CROPS = {"pasture": 1.3, "orchard": 1.2, "paddy": 0.3}  # beside the custom's share


def hedges_of(fields: list[Parcel], neighbours: list[Parcel]) -> list[Hedge]:
    """`neighbours` are the parcels round them, before any was cut back from a road or a house."""
    if not fields:
        return []
    owners = np.repeat(np.arange(len(fields)), [len(field.ring) for field in fields])
    ends = np.concatenate([field.ring for field in fields])
    starts = np.concatenate([np.concatenate([f.ring[-1:], f.ring[:-1]]) for f in fields])
    middles, lengths_m = (starts + ends) / 2, np.abs(ends - starts)
    outward = -1j * (ends - starts) / (lengths_m + 1e-9)
    rings = [parcel.ring for parcel in neighbours]
    numbers = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    areas = shapely.polygons(shapely.linearrings(points_of(np.concatenate(rings)), indices=numbers))
    beyond = shapely.points(points_of(middles + BESIDE_M * outward))
    edge, other = shapely.STRtree(areas).query(beyond, "within")
    chances = np.array([parcel.chance for parcel in neighbours])
    own = np.array([field.chance for field in fields])[owners]
    is_wanted = lengths_m > SHORTEST_M
    is_wanted[edge[chances[other] > own[edge]]] = False
    shares = np.array([f.customs.fenced * FENCED_CROPS.get(f.crop, 1) for f in fields])[owners]
    quarters = np.rint(np.angle(outward) * 2 / np.pi).astype(int) % 4  # each has 8 of the bits
    is_wanted &= (own >> 8 * quarters) % 256 < 256 * shares
    lines_m = np.column_stack([starts, ends]).view(float).reshape(-1, 2, 2)
    return [Hedge(fields[owners[k]].customs.fence, lines_m[k]) for k in np.flatnonzero(is_wanted)]
