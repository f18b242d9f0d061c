"""What a file's name says about it."""

import re
from pathlib import PurePosixPath

# By what the name ends in, either in place of the heights' own ending or after it.
SIDECARS = (".hdr", ".prj", ".aux.xml", ".wld", ".tfw", ".tifw", ".pgw", ".pngw", ".jgw", ".blw")
RAW_ENDINGS = {".hgt", ".r8", ".r16", ".r32", ".raw", ".bil", ".bip", ".bsq", ".bin", ".flt"}
SELF_DESCRIBED = (".tif", ".tiff", ".png", ".jpg", ".asc", ".xyz", ".csv", ".txt", ".nc", ".npy")
HEIGHTS = re.compile(r"height|elev|(?<![a-z])(d[est]m|z)(?![a-z])", re.IGNORECASE)
# The layers that Copernicus, ASTER, ALOS, NASADEM and GIS tools put beside the heights.
OTHER_LAYERS = re.compile(
    r"err(or|$|[^a-z])|uncert|accura|quality|mask(?!ed)|shade|slope|aspect|preview|thumb|browse|ortho|count(?!r|y)"
    r"|(?<![a-z])(hem|edm|flm|wbm|acm|src|num|msk|stk|swb|std(ev)?|rmse|sigma|qa|ql|tid|viz|bnds)(?![a-z])",
    re.IGNORECASE,
)


def worth_of(name: str) -> int:
    """1 if a file is named for heights, −1 if for some other layer, and otherwise 0."""
    stem = PurePosixPath(name).name
    return -1 if OTHER_LAYERS.search(stem) else int(bool(HEIGHTS.search(stem)))


def sidecar_names(name: str) -> dict[str, str]:
    """The names that a file's sidecars may have, in lower case, each with its ending."""
    name = name.lower()
    stems = name.removesuffix(PurePosixPath(name).suffix), name
    names = {stem + ending: ending for stem in stems for ending in SIDECARS}
    unwanted = ".hdr" if name.endswith(SELF_DESCRIBED) else ""  # it is some other file's
    return {own: ending for own, ending in names.items() if own != name and ending != unwanted}
