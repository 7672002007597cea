"""Bayes estimates.

Start with ``priors.py`` and ``losses.py``. ``conjugate.py`` has the posteriors that are known in
closed form, ``posterior.py`` integrates any other, and ``approximations.py`` has the short cuts.
"""
