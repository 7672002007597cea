"""Start and end a notebook's processes quickly. Run by its path, this file is the kernel."""

import atexit
import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module


@contextmanager
def hidden(module: str) -> Iterator[None]:
    """Make an optional module look absent for a moment. Later imports of it work as usual."""
    sys.modules[module] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules[module]


def collect_less_garbage() -> None:
    """Search for garbage after 50,000 new objects, and not at exit.

    Python's own habits would take a tenth of a short notebook's time, and a second at its end.
    """
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def _be_the_kernel() -> None:
    collect_less_garbage()
    with hidden("debugpy"):  # nobody can attach a debugger to this kernel
        import_module("ipykernel.debugger")
    from ipykernel.kernelapp import IPKernelApp

    kernel = IPKernelApp.instance()
    kernel.initialize()
    kernel.start()
    gc.freeze()  # now, since IPython's own search at exit comes before our handler
    time.sleep(0.05)  # an exit before the control thread has flushed its output hangs for seconds


if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # this folder, whose modules would hide a notebook's own
    _be_the_kernel()
