"""From what a ledger has recorded to its verdicts, and from those to sentences.

Evidence flows one way: ``records`` gathers it, ``judge`` turns it into a verdict with one of the
``reasons``, and ``wording`` writes the sentence. Nothing reads a sentence back, except ``earlier``.
"""
