"""For tests of every format. Four of them are slow to write, however small the land is."""

import pytest


def shrink_files(monkeypatch):
    monkeypatch.setattr("generator.exports.games.SKYLINES_2_SIDE", 256)
    monkeypatch.setattr("generator.exports.pdf.PIXELS_IN_A_MM", 1)
    monkeypatch.setattr("generator.exports.tabletops.LEAST_WIDTH", 200)
    monkeypatch.setattr("generator.exports.tabletops.LONGEST_SIDE", 400)


@pytest.fixture
def small_files(monkeypatch):
    shrink_files(monkeypatch)
