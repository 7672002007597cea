"""What runs outside a kernel, for ``fuzzylib reproduce`` and ``fuzzylib fit --report``.

``planning`` checks a request, and ``reproduce`` carries it out. For each notebook it starts a
``notebook_process``, whose program is ``papermill_main``, and shows its progress on the ``board``.
"""
