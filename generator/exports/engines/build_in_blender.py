"""Builds a Skerry landscape from the files beside this one. Run it in Blender 3.4 or newer."""

import csv
import json
import math
import re
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils.geometry import tessellate_polygon

MOST_SIDE = 4097  # vertices along the terrain. Twice as many take four times the memory.
FOLDER = Path(
    bpy.path.abspath(getattr(bpy.data.texts.get(Path(__file__).name), "filepath", "") or __file__)
).parent
LAND = json.loads((FOLDER / "land.json").read_text("utf-8"))
COLLECTION = bpy.data.collections.new(LAND["title"] or "Skerry")
GUARD = re.compile(r"""(^|;)'(?=[\s"']*[-=+@－＝＋＠])""")  # it keeps a name from being a formula
GREEN, GREY, BLUE = (0.03, 0.07, 0.02, 1), (0.22, 0.21, 0.2, 1), (0.015, 0.07, 0.11, 1)
# Each stand-in is turned from rings of (radius, height), for a thing one unit tall.
CROWN = ((0.03, 0), (0.03, 0.25), (0.3, 0.35), (0.4, 0.6), (0.28, 0.87), (0, 1))
LUMP = ((0.5, -0.2), (0.6, 0.2), (0.35, 0.55), (0, 0.65))
RINGS = {
    "conifer": ((0.02, 0), (0.02, 0.12), (0.23, 0.12), (0, 1)),
    "palm": ((0.02, 0), (0.015, 0.85), (0.35, 0.75), (0, 1)),
    "broadleaf": CROWN,
}
PLASTER, TILES = (0.55, 0.5, 0.42, 1), (0.25, 0.08, 0.04, 1)
MEASURES = (
    "east_m",
    "south_m",
    "bearing_deg",
    "length_m",
    "width_m",
    "foot_m",
    "floor_m",
    "eaves_m",
    "roof_m",
)
# A building's points are four at its foot, four at its eaves, and the two ends of its ridge.
SIDES = [(k, (k + 1) % 4) for k in range(4)]
WALLS = [
    *((a, b, b + 4) for a, b in SIDES),
    *((a, b + 4, a + 4) for a, b in SIDES),
    (4, 5, 8),
    (6, 7, 9),
]
ROOFS = [(5, 6, 9), (5, 9, 8), (7, 4, 8), (7, 8, 9)]


def add(name: str, data: Any) -> Any:
    thing = bpy.data.objects.new(name, data)
    COLLECTION.objects.link(thing)
    return thing


def in_blender(points_m: Any) -> Any:
    """Rows of (east, south, up) on the map, in Blender's coordinates."""
    return np.add(points_m, (*LAND["corner_m"], 0)) * (1, -1, 1)


def add_mesh(name: str, points: Any, faces: Any, surface: Any) -> Any:
    mesh, faces = bpy.data.meshes.new(name), np.asarray(faces, np.int32)
    mesh.vertices.add(len(points))
    mesh.vertices.foreach_set("co", np.asarray(points, np.float32).ravel())
    mesh.loops.add(faces.size)
    mesh.loops.foreach_set("vertex_index", faces.ravel())
    mesh.polygons.add(len(faces))
    mesh.polygons.foreach_set(
        "loop_start", np.arange(0, faces.size, faces.shape[1], dtype=np.int32)
    )
    if bpy.app.version < (3, 6):
        mesh.polygons.foreach_set("loop_total", np.full(len(faces), faces.shape[1], np.int32))
    mesh.polygons.foreach_set("use_smooth", np.ones(len(faces), bool))
    mesh.update(calc_edges=True)
    mesh.materials.append(surface)
    return add(name, mesh)


def quads(rows: int, columns: int) -> Any:
    first = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns)[:-1, :-1]
    return first.reshape(-1, 1) + np.array([0, columns, columns + 1, 1], np.int32)


def material(name: str, colour: Any, roughness: float) -> tuple[Any, Any]:
    made = bpy.data.materials.new(name)
    made.diffuse_color = colour
    if bpy.app.version < (5, 0):  # from then on every material has nodes
        made.use_nodes = True
    shader = next(node for node in made.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
    shader.inputs["Base Color"].default_value = colour
    shader.inputs["Roughness"].default_value = roughness
    return made, shader


def ground_material() -> Any:
    """Wet ground shines. The splat map is left in the tree, to mix textures of one's own by."""
    made, shader = material("Ground", GREY, 0.9)
    nodes, link, maps = made.node_tree.nodes, made.node_tree.links.new, {}
    for row, name in enumerate(("colour.png", "masks/wetness.png", "splat.png")):
        maps[name] = node = nodes.new("ShaderNodeTexImage")
        node.image, node.extension = bpy.data.images.load(str(FOLDER / name)), "EXTEND"
        node.location = -600, 300 - 300 * row
        if row:
            node.image.colorspace_settings.name = "Non-Color"
    roughness = nodes.new("ShaderNodeMapRange")
    roughness.inputs["To Min"].default_value, roughness.inputs["To Max"].default_value = 1, 0.7
    link(maps["colour.png"].outputs["Color"], shader.inputs["Base Color"])
    link(maps["masks/wetness.png"].outputs["Color"], roughness.inputs["Value"])
    link(roughness.outputs[0], shader.inputs["Roughness"])
    return made


def add_terrain() -> float:
    """Add the terrain's mesh, and give its width."""
    heights_m = np.load(FOLDER / "heightmap.npy")
    side = len(heights_m)
    lines = np.append(np.arange(0, side - 1, math.ceil((side - 1) / (MOST_SIDE - 1))), side - 1)
    rows, columns = np.repeat(lines, len(lines)), np.tile(lines, len(lines))
    faces = quads(len(lines), len(lines))
    points_m = np.column_stack(
        [LAND["spacing_m"] * columns, LAND["spacing_m"] * rows, heights_m[rows, columns]]
    )
    terrain = add_mesh("Terrain", in_blender(points_m), faces, ground_material())
    uv = np.column_stack([columns + 0.5, side - 0.5 - rows]).astype(np.float32) / side
    terrain.data.uv_layers.new().data.foreach_set("uv", uv[faces.ravel()].ravel())
    return LAND["spacing_m"] * (side - 1)


def add_waters(width_m: float) -> None:
    waters = json.loads((FOLDER / "waters.json").read_text())
    water, _ = material("Water", BLUE, 0.08)
    if waters["sea_level_m"] is not None:
        corners = [(east, south, 0) for south in (0, width_m) for east in (0, width_m)]
        add_mesh("Sea", in_blender(corners), quads(2, 2), water)
    for lake in waters["lakes"]:
        points = in_blender([(*point, lake["level_m"]) for point in lake["outline"][:-1]])
        if faces := tessellate_polygon([points.tolist()]):
            add_mesh("Lake", points, faces, water)
    banks, faces, count = [], [], 0
    for river in map(np.array, waters["rivers"]):
        east, south = np.gradient(river[:, :2], axis=0).T
        aside = (
            np.column_stack([south, -east, 0 * east])
            * (0.6 * river[:, 3] / (np.hypot(east, south) + 1e-9))[:, None]
        )
        faces.append(quads(len(river), 2) + count)
        count += 2 * len(river)
        banks.append(np.stack([river[:, :3] - aside, river[:, :3] + aside], 1).reshape(-1, 3))
    if banks:
        add_mesh("Rivers", in_blender(np.vstack(banks)), np.vstack(faces), water)


def table(name: str) -> list[dict[str, str]]:
    with (FOLDER / name).open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines))


def places_of(rows: list[dict[str, str]]) -> Any:
    return in_blender([[float(row[n]) for n in ("east_m", "south_m", "height_m")] for row in rows])


def add_scatter(name: str, surface: Any) -> None:
    """A small square for each thing carries a copy of its stand-in, which one can replace."""
    rows, turns = table(name), np.linspace(0, -math.tau, 8)
    for kind in sorted({row["kind"] for row in rows}):
        some, rings = [row for row in rows if row["kind"] == kind], RINGS.get(kind, LUMP)
        sizes, angles = (
            np.array([[float(row[n])] for row in some]) for n in ("size_m", "turn_deg")
        )
        corners = sizes * math.sqrt(0.5) * np.exp(1j * np.radians(angles + 90 * np.arange(4)))
        points = places_of(some)[:, None] + np.dstack(
            [corners.real, corners.imag, 0 * corners.real]
        )
        carrier = add_mesh(
            f"{kind} places",
            points.reshape(-1, 3),
            np.arange(4 * len(some)).reshape(-1, 4),
            surface,
        )
        carrier.instance_type, carrier.use_instance_faces_scale = "FACES", True
        carrier.show_instancer_for_render = carrier.show_instancer_for_viewport = False
        shape = [(r * math.cos(a), r * math.sin(a), z) for r, z in rings for a in turns]
        add_mesh(kind, shape, quads(len(rings), len(turns)), surface).parent = carrier


def add_buildings() -> None:
    """Each is a box under a ridge, or under a point if it is a tower."""
    if not (FOLDER / "buildings.csv").exists() or not (rows := table("buildings.csv")):
        return
    of = {name: np.array([[float(row[name])] for row in rows]) for name in MEASURES}
    along = -1j * np.exp(1j * np.radians(of["bearing_deg"]))
    ridge = np.array([[row["kind"] != "tower"] for row in rows]) * np.array([1, -1])
    lengths = np.hstack([np.tile([1, 1, -1, -1], (len(rows), 2)), ridge]) * of["length_m"]
    widths = np.array([1, -1, -1, 1] * 2 + [0, 0]) * of["width_m"]
    spots = of["east_m"] + 1j * of["south_m"] + along * (lengths + 1j * widths) / 2
    eaves_m = of["floor_m"] + of["eaves_m"]
    heights_m = np.hstack([of["foot_m"]] * 4 + [eaves_m] * 4 + [eaves_m + of["roof_m"]] * 2)
    points = in_blender(np.dstack([spots.real, spots.imag, heights_m]).reshape(-1, 3))
    for name, colour, triangles in ("Walls", PLASTER, WALLS), ("Roofs", TILES, ROOFS):
        faces = (10 * np.arange(len(rows))[:, None, None] + triangles).reshape(-1, 3)
        mesh = add_mesh(name, points, faces, material(name, colour, 0.9)[0]).data
        mesh.polygons.foreach_set("use_smooth", np.zeros(len(faces), bool))


def build() -> None:
    bpy.context.scene.collection.children.link(COLLECTION)
    width_m = add_terrain()
    add_waters(width_m)
    add_scatter("trees.csv", material("Leaves", GREEN, 0.9)[0])
    add_scatter("rocks.csv", material("Stone", GREY, 0.9)[0])
    add_buildings()
    for row in table("places.csv"):
        marker = add(GUARD.sub(r"\1", row["name"]) or row["kind"], None)
        marker.location, marker.empty_display_size = places_of([row])[0], width_m / 100
    for area in (area for screen in bpy.data.screens for area in screen.areas):
        if area.type == "VIEW_3D":
            area.spaces[0].clip_start, area.spaces[0].clip_end = 1, 20 * width_m


build()
