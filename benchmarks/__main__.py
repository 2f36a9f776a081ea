"""Run the benchmarks and print a Markdown table. Name some groups to run those alone."""

import argparse
import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
from importlib import import_module
from importlib.util import find_spec

GROUPS = ("library", "course", "grading")
PEERS = {"pyliferisk": "1.12.0", "lifeActuary": "1.3.2", "actuarialmath": "1.1.0"}


def install_peers(folder: str) -> None:
    """Put the peers in a scratch folder, so that they never enter the environment."""
    if missing := [f"{name}=={version}" for name, version in PEERS.items() if not find_spec(name)]:
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder]
        subprocess.run([*pip, *missing], check=True)
        sys.path.append(folder)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)}")
    groups = parser.parse_args().groups or GROUPS
    if unknown := set(groups) - set(GROUPS):
        parser.error(f"there is no group {unknown.pop()!r}")
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {sys.version.split()[0]}"
    )
    print("\n| Work | Measured | Target | Met |\n|---|---|---|---|")
    missed = 0
    with tempfile.TemporaryDirectory() as peers, tempfile.TemporaryDirectory() as home:
        os.environ["ACTULIB_HOME"] = home
        os.environ["PATH"] += os.pathsep + sysconfig.get_path("scripts")  # nbgrader runs alembic
        if "library" in groups:
            install_peers(peers)
        for group in groups:
            for work, measured, target, met in import_module(f"benchmarks.{group}").rows():
                print(f"| {work} | {measured} | {target} | {'yes' if met else 'no'} |", flush=True)
                missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
