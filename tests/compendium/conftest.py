import pytest
from small_notebooks import BODY, END, PARAMETERS, write_notebook


@pytest.fixture
def tiny(tmp_path):
    return write_notebook(tmp_path / "tiny.ipynb", PARAMETERS, BODY, END)
