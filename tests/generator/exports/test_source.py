import numpy as np

from tests.support.lands import WIDTH_M, source_of


def test_the_facts_are_those_of_the_heights():
    heights_m = np.full((32, 33), -40.0)
    heights_m[:8] = 250
    known = {"highest_m": 250, "lowest_m": -40, "land_share": 0.25, "spacing_m": WIDTH_M / 32}
    facts = source_of(heights_m).facts
    assert {name: facts[name] for name in known} == known
