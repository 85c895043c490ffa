import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from epflib import plots


def cell(p):
    """The grey level of the cell with this p-value as it is drawn, from 0 to 1, and its text."""
    figure = plots.chessboard(pd.DataFrame([[np.nan, p], [1, np.nan]], list("ab"), list("ab")), "Tests")
    canvas, axes = FigureCanvasAgg(figure), figure.axes[0]
    canvas.draw()
    x, y = axes.transData.transform((1.3, 0)).astype(int)
    colour = np.asarray(canvas.buffer_rgba())[-y, x, :3] / 255
    return colour @ [0.2126, 0.7152, 0.0722], "".join(text.get_text() for text in axes.texts)


@pytest.mark.parametrize(("p", "written"), [(0, "<0.001*"), (0.012, "0.012*"), (0.04999, "0.049*")])
def test_a_significant_cell_is_bright_and_starred(p, written):
    grey, text = cell(p)
    assert 0.6 < grey < 0.95 and text == written


@pytest.mark.parametrize(("p", "written"), [(0.05, "0.050"), (0.0511, "0.051"), (0.3, ""), (1, "")])
def test_any_other_cell_is_black(p, written):
    assert cell(p) == (0, written)
