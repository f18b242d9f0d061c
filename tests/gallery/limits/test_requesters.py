from ipaddress import ip_network

import pytest

from gallery.limits.requesters import address_of


@pytest.mark.parametrize(
    ("peer", "forwarded", "address"),
    [
        ("192.0.2.1", "198.51.100.9", "192.0.2.1"),
        ("10.0.0.1", "192.0.2.1", "192.0.2.1"),
        ("10.0.0.1", "198.51.100.9, 192.0.2.1", "192.0.2.1"),
        ("10.0.0.1", "10.0.0.7, 192.0.2.1:4711, 10.0.0.2", "192.0.2.1"),
        ("10.0.0.1", "198.51.100.9, unknown", "10.0.0.1"),
        ("10.0.0.1", "", "10.0.0.1"),
        ("::ffff:10.0.0.1", "[2001:db8:1:2:3::4]:80", "2001:db8:1:2::"),
    ],
)
def test_only_what_our_own_proxies_add_is_believed(rf, settings, peer, forwarded, address):
    settings.PROXIES = [ip_network("10.0.0.0/8")]
    request = rf.get("/", REMOTE_ADDR=peer, headers={"x-forwarded-for": forwarded})
    assert address_of(request) == address


def test_by_default_no_forwarding_header_is_believed(rf):
    assert address_of(rf.get("/", headers={"x-forwarded-for": "192.0.2.1"})) == "127.0.0.1"
