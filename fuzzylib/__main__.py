"""``python -m fuzzylib`` is the ``fuzzylib`` command."""

import sys

from .cli import main

sys.exit(main())
