from django.urls import path, re_path

from gallery.views import (
    closeups,
    downloads,
    exploring,
    lessons,
    levels,
    look_round,
    map,
    permalinks,
    sharing,
    short_links,
    studio,
)

RECIPE = r"^l/(?P<version>[^/]+)/(?P<method>[^/]+)/(?P<seed>[^/]+)"
INDEX = "[0-9]{1,9}"
TILE, POSITION = f"{INDEX}-{INDEX}-{INDEX}", f"{INDEX},{INDEX}"

urlpatterns = [
    path("create/", studio.create, name="create"),
    path("create/state/", studio.state, name="studio-state"),
    path("create/surprise/", studio.surprise_me, name="surprise"),
    path("create/world/", studio.new_world, name="new-world"),
    path("create/game/", studio.new_level, name="new-level"),
    path("create/variations/", studio.nearby, name="variations"),
    path("create/level-site/", closeups.level_site, name="level-site"),
    path("create/level/", levels.make_level, name="make-level"),
    path("create/open/", studio.open_recipe, name="open"),
    path("how-it-works/", lessons.index, name="lessons"),
    path("how-it-works/<slug:method>/", lessons.lesson, name="lesson"),
    path("how-it-works/<slug:method>/<int:number>.webp", lessons.plate, name="plate"),
    path("reframe/", exploring.reframe, name="reframe"),
    path("cancel/", permalinks.cancel, name="cancel-link"),
    re_path(rf"^making/{RECIPE.removeprefix('^')}/(?P<name>[^/]+)$", downloads.waiting),
    path("s/", short_links.shorten, name="shorten"),
    path("s/<slug:code>/", short_links.follow, name="short-link"),
    path("oembed/", sharing.oembed, name="oembed"),
    path("embed/landscapes/<slug:slug>/", sharing.embed_entry, name="embed-entry"),
    re_path(rf"^embed/{RECIPE.removeprefix('^')}/$", sharing.embed, name="embed"),
    re_path(rf"{RECIPE}/card\.jpg$", sharing.card),
    re_path(rf"{RECIPE}/explorer\.bin$", exploring.land),
    re_path(rf"{RECIPE}/camera\.json$", exploring.camera),
    re_path(rf"{RECIPE}/ground\.json$", closeups.ground),
    re_path(rf"{RECIPE}/places\.json$", closeups.map_notes),
    re_path(rf"{RECIPE}/level-(?P<name>[a-z]+)\.webp$", levels.picture),
    re_path(rf"{RECIPE}/tiles/(?P<z>{INDEX})/(?P<x>{INDEX})/(?P<y>{INDEX})\.webp$", map.tile),
    re_path(rf"{RECIPE}/tiles/(?P<tiles>{TILE}(?:,{TILE})*)\.json$", map.tile_addresses),
    re_path(rf"{RECIPE}/plans/(?P<box>{POSITION},{POSITION})\.json$", map.plan),
    re_path(rf"{RECIPE}/sights/(?P<place>[a-z0-9-]{{1,40}})/plan/$", map.town_map),
    re_path(
        rf"{RECIPE}/sights/(?P<place>[a-z0-9-]{{1,40}})/(?:(?P<near>{POSITION})/)?$", map.sight
    ),
    re_path(rf"{RECIPE}/marks/(?P<box>all|{POSITION},{POSITION})\.json$", map.marks),
    re_path(rf"{RECIPE}/heights/(?P<position>{POSITION})\.json$", map.height),
    re_path(rf"{RECIPE}/look-round/$", look_round.page),
    re_path(
        rf"{RECIPE}/look-round/(?P<road>road/)?(?P<at>{POSITION})(?:,(?P<way>{INDEX}))?/$",
        look_round.drop,
    ),
    re_path(rf"{RECIPE}/look-round/spot\.json$", look_round.surroundings),
    re_path(rf"{RECIPE}/look-round/(?P<level>{INDEX})-(?P<number>{INDEX})\.webp$", look_round.face),
    re_path(rf"{RECIPE}/sharp-preview\.webp$", studio.sharp_preview),
    re_path(rf"{RECIPE}/$", permalinks.permalink),
    re_path(rf"{RECIPE}$", permalinks.mangled),
    re_path(rf"{RECIPE}/(?P<end>[^\w/]+)$", permalinks.mangled),
]
