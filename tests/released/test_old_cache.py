"""A cache folder that the release filled does no harm. Run by the release's Python, this file writes cache/."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import epflib as epf

OLD_CACHE = Path(__file__).with_name("cache")


def backtest(cache):
    hours = pd.date_range("2021-01-04", periods=24 * 20, freq="h")
    market = epf.load(pd.Series(40.0 + np.arange(len(hours)) % 31, hours, name="price"))
    return epf.backtest(epf.models.Naive(), market, "2021-01-21", "2021-01-23", cache=cache).point


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_released_pieces_are_neither_used_nor_touched(tmp_path):
    old = shutil.copytree(OLD_CACHE, tmp_path / "old")
    np.testing.assert_array_equal(backtest(old), backtest(tmp_path / "new"))
    released, new = contents(OLD_CACHE), contents(tmp_path / "new")
    assert released and new and released.keys().isdisjoint(new)
    assert contents(old) == released | new


DAMAGE = {
    "empty": lambda piece: b"",
    "cut short": lambda piece: piece[: len(piece) // 2],
    "no pickle": lambda piece: b"time,price\n",
    "module moved": lambda piece: piece.replace(b"epflib.models.base", b"epflib.models.gone"),
    "class renamed": lambda piece: piece.replace(b"Prediction", b"Prophecies"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_an_unreadable_piece_is_computed_again_even_under_todays_name(tmp_path, damage):
    expected, sound = backtest(tmp_path), contents(tmp_path)
    piece = max(OLD_CACHE.iterdir()).read_bytes()
    assert sound and DAMAGE[damage](piece) != piece
    for name in sound:
        (tmp_path / name).write_bytes(DAMAGE[damage](piece))
    np.testing.assert_array_equal(backtest(tmp_path), expected)
    assert contents(tmp_path) == sound


if __name__ == "__main__":
    backtest(OLD_CACHE)
