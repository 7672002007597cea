"""Install into a new environment outside the checkout, and check every result there.

python tests/installed.py wheel    from a wheel built here
python tests/installed.py git      from this repository's git URL (its last commit)
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def check(route: str, scratch: Path) -> None:
    def run(*argv: object) -> None:
        subprocess.run(list(map(str, argv)), cwd=scratch, check=True)

    package = f"git+{ROOT.as_uri()}"
    if route == "wheel":
        run(sys.executable, "-m", "build", "--quiet", "--wheel", "--outdir", scratch, ROOT)
        package = str(next(scratch.glob("*.whl")))
    venv.create(scratch / "env", with_pip=True)
    programs = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(
        programs / "python", "-m", "pip", "install", "-q", "-c", ROOT / "requirements.lock", package
    )
    run(programs / "fuzzylib", "reproduce", "--check")
    run(programs / "fuzzylib", "copy", "mine")
    run(programs / "fuzzylib", "reproduce", "mine/notebooks/paper_template.ipynb")
    run(programs / "fuzzylib", "fit", "mine/data/examples/rainfall.csv", "--report", "fit.html")
    print(f"the {route} route reproduced the committed results")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(sys.argv[1], Path(folder))
