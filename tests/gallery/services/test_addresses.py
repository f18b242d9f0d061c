from gallery.services import addresses


def test_an_address_longer_than_any_link_is_not_parsed(monkeypatch):
    monkeypatch.delattr(addresses, "urlsplit")
    assert addresses.route_of("\u0315\u0316" * 20_000) is None


def test_only_the_marks_at_the_very_end_of_a_mangled_address_are_shed():
    slug = "a" + "!" * 200_000 + "b"
    assert addresses.repaired_address("/landscapes/a!)", "") == "/landscapes/a/"
    assert addresses.repaired_address(f"/landscapes/{slug}!)", "") != "/landscapes/a/"
