import html
from urllib.parse import quote

import pytest
from hypothesis import given, strategies

from generator import Recipe, RecipeError
from generator.recipe.catalogue import SETTINGS
from tests.support.recipes import recipes

PATH = "/l/1/diamond-square/misty-isle/"
LINK = f"{PATH}?hurst=0.7&size=513"


@given(recipes)
def test_a_recipe_survives_its_link(recipe):
    again = Recipe.from_link(recipe.link)
    assert (again.method, again.seed) == (recipe.method, recipe.seed)
    assert again.settings == recipe.settings
    assert again.link == recipe.link and recipe.link.isascii()


@given(recipes, strategies.sampled_from(["", ".", ")", ").", ",", "#top"]))
def test_a_recipe_survives_its_link_in_a_sentence_on_a_web_page(recipe, ending):
    text = "https://example.org" + recipe.link.replace("&", "&amp;") + ending
    assert Recipe.from_link(text) == recipe


def test_a_link_spells_only_what_differs_in_a_fixed_order_and_rounded():
    recipe = Recipe("diamond-square", "Misty Isle", size=513, steepness=1, hurst=0.7001, peaks=9)
    assert recipe.link == LINK


@pytest.mark.parametrize(
    "mangled",
    [
        f"{PATH}?size=513&hurst=0.70",
        f"{PATH}?hurst=0.7&amp;amp;size=513",
        f"{PATH[:-1]}?hurst=0.7&size=513",
        f"{PATH}heights.npy?hurst=0.7&size=513",
        f"{LINK}&utm_source=chat&fbclid=abc",
        f"{LINK}?utm_source=chat",
        f"{LINK}&size=513&",
        f" http://localhost:8000{LINK}\n",
        *(LINK + mark for mark in ("*", "**", "_", "`", "。", "）」", "\u200b", "%E2%80%8B", "👍️")),
        f"{PATH}?{quote('hurst=0.7&size=513')}",
        PATH + quote("?hurst=0.7&size=513"),
        PATH + quote(quote("?hurst=0.7&size=513")),
        quote(f"https://example.org{LINK}", safe=""),
        LINK.replace("&", "%26"),
        LINK.replace("&", r"\u0026"),
        LINK.replace("&", r"\&"),
        LINK.replace("&", "&amp;").upper(),
        f"{PATH}？hurst＝0.7＆size＝513",
        f"{PATH}&hurst=0.7&size=513",
        f"{PATH}hurst=0.7&size=513",
        f"{PATH}?hur\u00adst=0.7&si\nze=5\u200b13",
        f"{LINK}&utm_content={quote('a&size=17')}",
    ],
)
def test_a_link_survives_handling(mangled):
    assert Recipe.from_link(mangled).link == LINK


@pytest.mark.parametrize("ending", ["", ".", "/)", "/."])
def test_a_link_with_no_settings_survives_losing_its_slash(ending):
    assert Recipe.from_link(PATH[:-1] + ending).link == PATH


def test_an_unknown_setting_is_an_error_with_a_hint():
    with pytest.raises(RecipeError, match=r"“hurts”.*Did you mean “hurst”"):
        Recipe.from_link(f"{PATH}?hurts=0.7")


@pytest.mark.parametrize(
    ("link", "name"),
    [
        ("/gallery/", "link"),
        (PATH + "?" + "x" * 25_000, "link"),
        ("/l/2/diamond-square/a/", "version"),
        ("/l/1/voronoi/a/", "method"),
        ("/l/1/%20/a/", "method"),
        ("/l/1/diamond-square/%20/", "seed"),
        ("/l/1/diamond-square/%FF/", "link"),
        (f"{LINK}&size=257", "size"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_link_names_the_part_at_fault(link, name):
    with pytest.raises(RecipeError) as caught:
        Recipe.from_link(link)
    assert caught.value.name == name


@given(recipes, strategies.sampled_from(["*", "。", "\u200b", "”…"]), strategies.booleans())
def test_a_recipe_survives_capitals_and_escaping(recipe, ending, is_escaped):
    path, mark, query = recipe.link.partition("?")
    text = path + (quote(mark + query) if is_escaped else mark + query)
    assert Recipe.from_link(text.upper() + ending) == recipe


@pytest.mark.parametrize(
    ("ending", "seed"),
    [("山。", "山。"), ("山。/。", "山。"), ("a*", "a-"), ("a\u200b", "a\u200b")],
)
def test_nothing_but_a_sentences_ascii_marks_is_shed_from_a_seed(ending, seed):
    assert Recipe.from_link(f"/l/1/world/{ending}").seed == seed


def test_a_percent_sign_is_not_shed():
    assert Recipe.from_link(f"{PATH}?water=50%*").water == 0.5


def test_no_name_of_a_setting_begins_like_an_html_entity():
    query = "".join(f"&{name}=1" for name in SETTINGS)
    assert html.unescape(query) == query
