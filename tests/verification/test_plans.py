"""What a plan says of surveys whose worth is known."""

import pytest

import sisnet

SURE = {"infectious": (5, 5), "reporting": 1, "constant": True, "reach": 1, "outside": 0}


@pytest.mark.study
def test_the_rise_shows_hubs_and_the_plateau_does_not():
    rise, plateau = (
        sisnet.plan(population=1000, disease="sis", r0=3, visits=12, runs=8, start=start, **SURE)
        for start in ("rise", "plateau")
    )
    assert rise[0].found >= 0.5 and rise[0].false == plateau[0].found == plateau[0].false == 0
    widths = plateau[0].widths["degree_cv"]
    assert widths["mean"] > 0.85 * widths["prior"] > rise[0].widths["degree_cv"]["mean"]
    assert "nearly useless" in plateau.warnings[0]
