import pytest
from jupyterlab.labapp import LabApp

from actulib.cli import lab, main

LESSON = "lessons/00 start.ipynb"


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Run the command on a course of one lesson, and return what JupyterLab would be given."""
    (tmp_path / "source").write_text("first")
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.delenv("JUPYTER_TOKEN", raising=False)
    monkeypatch.setattr(lab, "course_files", lambda: {LESSON: tmp_path / "source"})
    given = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: given.append(argv))

    def launch(*arguments, status=0):
        assert main(["lab", *arguments]) == status
        return given.pop() if given else None

    return launch


def test_it_opens_the_first_lesson_on_loopback_with_a_fresh_token_and_no_fetching(launch, tmp_path):
    first, second = (dict(flag.split("=", 1) for flag in launch()) for _ in range(2))
    assert (tmp_path / "actulib-course" / LESSON).read_text() == "first"
    assert first["--ServerApp.root_dir"] == str((tmp_path / "actulib-course").resolve())
    assert first["--LabApp.default_url"] == "/lab/tree/lessons/00%20start.ipynb"
    assert first["--ServerApp.ip"] == "127.0.0.1"
    assert first["--LabApp.news_url"] == "None"
    assert first["--LabApp.check_for_updates_class"].endswith("NeverCheckForUpdate")
    assert len(first["--IdentityProvider.token"]) >= 32
    assert first["--IdentityProvider.token"] != second["--IdentityProvider.token"]


@pytest.mark.parametrize(
    "arguments",
    [["mine", "--no-browser", "--port=8890"], ["--no-browser", "mine"], ["--port", "8890", "mine"]],
)
def test_flags_pass_through_on_either_side_of_the_folder(launch, tmp_path, arguments):
    flags = [word for word in arguments if word != "mine"]
    assert launch(*arguments)[-len(flags) :] == flags
    assert (tmp_path / "mine" / LESSON).exists()


def test_a_flag_replaces_our_own_setting(launch):
    assert [flag for flag in launch("--ip=::1") if "ip=" in flag] == ["--ip=::1"]


def test_it_says_which_changed_files_have_a_new_edition(launch, tmp_path, capsys):
    launch("mine")
    (tmp_path / "mine" / LESSON).write_text("my work")
    (tmp_path / "source").write_text("second")
    launch("mine")
    assert f"Kept your changes to {LESSON}" in capsys.readouterr().out
    assert (tmp_path / "mine" / LESSON).read_text() == "my work"


@pytest.mark.parametrize(("arguments", "message"), [(["my", "course"], "one folder"), (["source"], "a file")])
def test_a_bad_folder_is_one_line_and_starts_nothing(launch, capsys, arguments, message):
    assert launch(*arguments, status=2) is None
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
