"""Sliders appear only for a live front end, so nbval never sees them. This plays one."""

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from oracles import ROOT

MOVE = """
import ipywidgets
from ipywidgets.widgets.widget import _instances
drawn = []
for box in [w for w in _instances.values() if isinstance(w, ipywidgets.interactive)]:
    for slider in box.kwargs_widgets:
        for value in slider.options[-1], slider.options[0]:
            slider.value = value
            box.f(**box.kwargs)  # outside the widget, which would swallow an error
            drawn.append(box.kwargs[slider.description] == value)
assert all(drawn) and len(drawn) == {moves}, drawn
"""


@pytest.mark.slow
@pytest.mark.parametrize(("name", "sliders"), [("primer", 3), ("lomax_fuzzy", 1)])
def test_every_slider_draws_at_both_ends(name, sliders, tmp_path):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    wanted = code[:2] + [c for c in code[2:] if "run.explore" in c or name == "primer"]
    manager, client = start_new_kernel(cwd=str(tmp_path))
    try:
        for source in [*wanted, MOVE.format(moves=2 * sliders)]:
            reply = client.execute_interactive(
                source, allow_stdin=True, output_hook=id, timeout=300
            )
            assert reply["content"]["status"] == "ok", reply["content"]
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
