"""Point estimates and confidence intervals.

Start with ``newton.py``, which climbs a likelihood, and ``em.py``, which reaches the same peak
another way. ``maximum.py`` decides whether there is a peak at all. ``estimate.py`` runs the chosen
method, ``intervals.py`` and ``bootstrap.py`` say how sure it is, and ``fitting.py`` has ``fit``.
"""
