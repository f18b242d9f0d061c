import re

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.gallery_pages import crowd, side_by_side
from benchmarks.gallery_pages.site import addresses, site_with
from gallery.services.paging import PAGE_SIZE
from tests.support.entries import signed_in

MOST_QUERIES = 10


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
@pytest.mark.slow
def test_each_page_makes_the_same_few_queries_however_many_entries_there_are(request, database):
    url = request.getfixturevalue("postgres").url if database == "postgres" else ""
    with site_with(40, url) as small, site_with(500, url) as large:
        lists = [site.submit(addresses).result() for site in (small, large)]
        everything = tuple(pages | searches for pages, searches in lists)
        visits = dict(side_by_side([small, large], everything, repeats=1))
    for label, (few, many) in visits.items():
        assert few.queries == many.queries <= MOST_QUERIES, label
    few, many = visits["featured, filtered, deep"]
    assert few.cards < many.cards == PAGE_SIZE  # so a query for each card would have shown


@pytest.mark.django_db
def test_no_page_has_sqlite_read_or_sort_a_whole_table():
    if connection.vendor != "sqlite":
        pytest.skip("these are SQLite's plans")
    crowd.populate(100)
    client = signed_in(User.objects.get(username=crowd.REGULAR))
    for label, address in crowd.pages().items():
        with CaptureQueriesContext(connection) as queries:
            client.get(address)
        for sql in [query["sql"] for query in queries]:
            steps = connection.cursor().execute(f"EXPLAIN QUERY PLAN {sql}").fetchall()
            plan = "\n".join(step[-1] for step in steps)
            assert not re.search(r"SCAN gallery_(landscape|render|like)$", plan, re.M), label
            is_short = re.search("gallery_(placing|collection|upload)", plan)  # or under a quota
            assert "TEMP B-TREE" not in plan or is_short, label
