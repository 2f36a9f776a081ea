from unittest.mock import patch

import pytest

from actulib.practice import registry
from tests.grading.classroom import Classroom, assign


@pytest.fixture(autouse=True)
def _forget_loaded_exercises():
    with patch.dict(registry._loaded, clear=True):
        yield


@pytest.fixture(scope="session")
def papers(tmp_path_factory):
    with patch.dict(registry._loaded, clear=True):
        return assign(tmp_path_factory.mktemp("papers")).key.parent


@pytest.fixture
def room(papers, tmp_path):
    """Three students with a paper of six marks. The exercises are no longer loaded when it is graded."""
    return Classroom(papers, tmp_path)
