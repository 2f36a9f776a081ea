import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("ACTULIB_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def actulib_home(tmp_path_factory, monkeypatch):
    """Give each test its own folder for progress and saved tables."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ACTULIB_HOME", str(home))
    return home
