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
