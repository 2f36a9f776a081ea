"""The exercises, in a module for each lesson. ``lesson05_more.py`` would add to ``lesson05.py``."""
