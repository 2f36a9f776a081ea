"""The methods of four papers, each for any basis. ``tables()`` in each rebuilds the paper's own figures."""

from actulib.papers import marx, ramlau_hansen, smid, stastny

__all__ = ["marx", "ramlau_hansen", "smid", "stastny"]
