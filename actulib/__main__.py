"""``python -m actulib`` is the ``actulib`` command."""

from actulib.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
