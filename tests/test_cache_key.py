"""A cached piece belongs to the versions of the numerical packages that computed it."""

from importlib import metadata

import pytest
from toy import toy_market

import epflib as epf
from epflib.engine import code


def as_in_a_new_process():
    code._digest_and_paths.cache_clear()
    code._package_versions.cache_clear()


@pytest.mark.parametrize(
    ("upgraded", "pieces"),
    [*((package, 2) for package in ("numpy", "scipy", "numba", "lightgbm", "statsmodels", "holidays")), ("click", 1)],
)
def test_a_piece_is_computed_again_after_an_upgrade(monkeypatch, request, tmp_path, upgraded, pieces):
    request.addfinalizer(as_in_a_new_process)
    market, installed = toy_market(days=10), metadata.version
    day = market.last_day

    epf.backtest(epf.models.Naive(), market, day, day, cache=tmp_path, jobs=1)
    monkeypatch.setattr(metadata, "version", lambda package: "999" if package == upgraded else installed(package))
    as_in_a_new_process()
    epf.backtest(epf.models.Naive(), market, day, day, cache=tmp_path, jobs=1)

    assert len(list(tmp_path.iterdir())) == pieces
