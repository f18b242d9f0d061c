"""Icons are written into the page, because a sandboxed frame may not use a shared SVG file."""

from django import template
from django.utils.html import format_html

register = template.Library()

PATHS = {  # on a square of 20 units
    "close": "m5 5 10 10M15 5 5 15",
    "cube": "m10 2 7 4v8l-7 4-7-4V6zM3 6l7 4 7-4M10 10v8",
    "dice": "M6 3h8a3 3 0 0 1 3 3v8a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3V6a3 3 0 0 1 3-3z"
    "M6.8 6.8h.4v.4h-.4zM9.8 9.8h.4v.4h-.4zM12.8 12.8h.4v.4h-.4z",
    "download": "M10 3v10M6 9l4 4 4-4M3 12v5h14v-5",
    "pencil": "m3 17 1-4L14 3l3 3L7 16zM12 5l3 3",
    "pointer": "m5 3 11 7-5 1.5L8.5 16z",
    "undo": "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H8",
    "redo": "m13 4 4 4-4 4M17 8H8a4.5 4.5 0 0 0 0 9h4",
    "bin": "M3 5h14M8 5V3h4v2M5 5l1 12h8l1-12",
    "plus": "M4 10h12M10 4v12",
    "minus": "M4 10h12",
    "map": "m2 5 5-2 6 2 5-2v12l-5 2-6-2-5 2zM7 3v12M13 5v12",
    "eye": "M2 10c4-7 12-7 16 0-4 7-12 7-16 0zM10 8a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
    "figure": "M10 2a1.8 1.8 0 1 0 0 3.6A1.8 1.8 0 0 0 10 2zM5.5 11 8 8h4l2.5 3"
    "M10 8v5l-2 5M10 13l2 5",
    "hill": "m2 16 6-11 4 7 2-3 4 7z",
    "pin": "M10 18c-3-4-5.5-7-5.5-10a5.5 5.5 0 0 1 11 0c0 3-2.5 6-5.5 10zM10 7v2",
    "camera": "M2 6h4l1-2h6l1 2h4v10H2zM10 8a2.7 2.7 0 1 0 0 5.4A2.7 2.7 0 0 0 10 8z",
    "picture": "M3 4h14v12H3zM3 13l4-4 4 4 2-2 4 4",
    "link": "m8 12 4-4M9 6l2-2a3.5 3.5 0 0 1 5 5l-2 2M11 14l-2 2a3.5 3.5 0 0 1-5-5l2-2",
    "grid": "M3 3h5.5v5.5H3zM11.5 3H17v5.5h-5.5zM3 11.5h5.5V17H3zM11.5 11.5H17V17h-5.5z",
    "north": "M10 16V4M5 9l5-5 5 5",
    "west": "M16 10H4M9 5l-5 5 5 5",
    "east": "M4 10h12M11 5l5 5-5 5",
    "south": "M10 4v12M5 11l5 5 5-5",
    "open": "M10 13V3M6 7l4-4 4 4M3 12v5h14v-5",
    "reset": "M4 8a6.3 6.3 0 1 1 .4 5M3.5 3.5V8H8",
    "turn": "M2 10h16M5.5 6.5 2 10l3.5 3.5M14.5 6.5 18 10l-3.5 3.5",
    "zoom": "M3 8V3h5M12 3h5v5M17 12v5h-5M8 17H3v-5",
}


@register.simple_tag
def icon(name: str) -> str:
    drawing = '<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="{}"/></svg>'
    return format_html(drawing, PATHS[name])
