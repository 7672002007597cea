import io

import matplotlib.pyplot as plt
import pytest

from fuzzylib.presentation.export import as_file, fix_layout


def busy_figure(layout):
    figure, (left, right) = plt.subplots(1, 2, layout=layout)
    left.semilogy([1, 1e4], label="a line")
    left.secondary_xaxis("top").set_xlabel("above")
    figure.colorbar(right.imshow([[1, 2], [3, 4]]))
    figure.suptitle("A title")
    return figure


@pytest.mark.parametrize("layout", ["constrained", "tight", "none"])
def test_a_figure_is_drawn_once_for_each_file_and_looks_as_matplotlib_saves_it(layout):
    with plt.rc_context({"figure.constrained_layout.use": True}):
        plain, figure, drawings = io.BytesIO(), busy_figure(layout), []
        busy_figure(layout).savefig(plain, format="png", metadata={"Software": None})
        figure.canvas.mpl_connect("draw_event", drawings.append)
        fix_layout(figure)
        png, pdf = as_file(figure, "png"), as_file(figure, "pdf")
    plt.close("all")
    assert png == plain.getvalue() and len(drawings) == 2
    assert pdf.startswith(b"%PDF") and b"CreationDate" not in pdf
