"""Real JupyterLab on loopback, driven through Chromium."""

import contextlib
import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from dataclasses import dataclass
from pathlib import Path

import nbformat
from playwright.sync_api import Error as PlaywrightError

from actulib.cli.lab import OPTIONS

PATIENCE = 120  # seconds: a limit for a hung page, far above what a busy machine needs
SCREEN = {"width": 1280, "height": 720}
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
JUPYTERLAB = [sys.executable, "-m", "jupyterlab", *(f"--{name}={value}" for name, value in OPTIONS.items())]
SETTINGS = {
    # Lab otherwise leaves the cells that are off screen out of the page.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}
PANEL = "window.jupyterapp?.shell.currentWidget"


class NoChromium(Exception):
    """Neither the system nor Playwright has a Chromium."""


def launch_chromium(playwright):
    on_path = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    path = next(filter(None, on_path), playwright.chromium.executable_path)
    if not Path(path).exists():
        raise NoChromium("no Chromium: install it, or run 'python -m playwright install chromium'")
    return playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.1)
    return result


@dataclass(frozen=True)
class Server:
    url: str
    token: str
    root: Path  # the folder that Lab shows
    home: Path  # the kernels' ACTULIB_HOME
    log: Path

    def request(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/{path}", method=method, headers=headers)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=PATIENCE) as response:
            return json.loads(response.read() or "null")

    def is_up(self):
        with contextlib.suppress(OSError):
            return self.request("api/status")

    def reset(self):
        """Stop every kernel and forget what the student did."""
        for session in self.request("api/sessions"):
            self.request(f"api/sessions/{session['id']}", "DELETE")
        shutil.rmtree(self.home, ignore_errors=True)
        # jupyterlab-deck stores there that it is presenting, and would open the next tab as slides.
        shutil.rmtree(self.home.parent / "settings" / "@deathbeds", ignore_errors=True)


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _environment(scratch, token):
    for name, values in SETTINGS.items():
        path = scratch / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")
    folders = {
        "ACTULIB_HOME": "home",
        "IPYTHONDIR": "ipython",
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    # Development tools add extensions that students do not have.
    page_config = scratch / "config" / "labconfig" / "page_config.json"
    page_config.parent.mkdir(parents=True, exist_ok=True)
    unwanted = ["@jupyter/nbgrader", "@jupyter-notebook/lab-extension", "jupyterlab-jupytext"]
    page_config.write_text(json.dumps({"disabledExtensions": dict.fromkeys(unwanted, True)}), "utf-8")
    return os.environ | {key: str(scratch / name) for key, name in folders.items()} | {"JUPYTER_TOKEN": token}


@contextlib.contextmanager
def serve(scratch, command=JUPYTERLAB):
    """Run `command`, which must take JupyterLab's flags, in the folder `scratch`/course."""
    root, log, port, token = scratch / "course", scratch / "server.log", _free_port(), secrets.token_hex(16)
    root.mkdir(parents=True, exist_ok=True)
    server = Server(f"http://127.0.0.1:{port}", token, root, scratch / "home", log)
    flags = ["--no-browser", "--allow-root", f"--port={port}", "--LabApp.expose_app_in_browser=True"]
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*map(str, command), *flags],
            cwd=root,
            env=_environment(scratch, token),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        wait_until(lambda: process.poll() is not None or server.is_up(), "JupyterLab to start")
        assert process.poll() is None, log.read_text(encoding="utf-8")
        yield server
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


class Lab:
    """One browser tab on a server. `page` is Playwright's page; `notebook` locates the open notebook."""

    def __init__(self, browser, server):
        self.server = server
        self.page = browser.new_page(viewport=SCREEN)
        self.page.set_default_timeout(PATIENCE * 1000)
        self.notebook = self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Notebook")
        self.cells = self.notebook.locator(".jp-Cell")
        self.path = None

    def close(self):
        with contextlib.suppress(PlaywrightError):
            self.page.context.close()
        self.server.reset()

    def command(self, name, **arguments):
        """Run one of JupyterLab's commands and wait for it."""
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def open(self, notebook):
        """Open a notebook file (copied in, unless it is already there), or a list of code cells' sources."""
        self.path = self._place(notebook)
        name = self.path.relative_to(self.server.root).as_posix()
        if self.page.url.startswith(self.server.url):
            self.page.evaluate(f"{PANEL}?.dispose()")
        else:
            workspace = secrets.token_hex(4)
            self.page.goto(f"{self.server.url}/lab/workspaces/{workspace}?token={self.server.token}")
            self.page.wait_for_function("window.jupyterapp")
            self.page.evaluate("async () => { await jupyterapp.restored; jupyterapp.shell.collapseLeft() }")
        self.command("docmanager:open", path=name, factory="Notebook")
        return self.wait()

    def _place(self, notebook):
        if isinstance(notebook, Path) and notebook.is_relative_to(self.server.root):
            return notebook
        folder = self.server.root / secrets.token_hex(4)
        folder.mkdir()
        if isinstance(notebook, Path):
            return Path(shutil.copy(notebook, folder))
        cells = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in notebook]
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), folder / "a.ipynb"
        )
        return folder / "a.ipynb"

    def wait(self):
        """Wait until the kernel is idle, no widget is loading and the page has stopped changing."""
        self.page.wait_for_function(
            f"""() => {{
                const kernel = {PANEL}?.sessionContext?.session?.kernel;
                const ready = kernel?.connectionStatus == 'connected' && kernel.status == 'idle';
                const text = ready ? {PANEL}.node.textContent : '[*]:';
                const size = text.length + {PANEL}?.node.querySelectorAll('*').length;
                const calm = size == window.lastSize && !/\\[\\*\\]:|Loading widget/.test(text);
                window.lastSize = size;
                window.calmPolls = calm ? (window.calmPolls ?? 0) + 1 : 0;
                return window.calmPolls > 3 && !(window.calmPolls = 0);
            }}""",
            polling=100,
        )
        return self

    def run_all(self):
        self.command("notebook:run-all-cells")
        return self.wait()

    def run_cell(self, index):
        self.page.evaluate(f"index => {{ ({PANEL}).content.activeCellIndex = index }}", index)
        self.command("notebook:run-cell")
        return self.wait()

    def answer(self, box, text):
        """Type into a text box and press Enter, after a pause so that Enter cannot overtake the text."""
        box.fill(text)
        self.wait()
        box.press("Enter")
        return self.wait()

    def save(self):
        """Save, and return the notebook as it now is on disk."""
        self.page.evaluate(f"() => {PANEL}.context.save()")
        return nbformat.read(self.path, as_version=4)

    def reload(self):
        """Load the page again: unsaved changes are lost and the kernel lives on."""
        self.page.goto("about:blank")
        return self.open(self.path)

    def restart_kernel(self):
        self.page.evaluate(f"() => {PANEL}.sessionContext.restartKernel()")
        return self.wait()

    def theme(self, name):
        """Switch to "Dark" or "Light". The choice stays with the server."""
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.wait_for_selector(f'body[data-jp-theme-name="JupyterLab {name}"]', state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
        return self

    def start_slides(self):
        """Present with jupyterlab-deck, from the first slide."""
        self.page.evaluate(f"() => {{ ({PANEL}).content.activeCellIndex = 0 }}")
        self.command("deck:start")
        self.page.wait_for_selector('body[data-jp-deck-mode="presenting"]', state="attached")
        return self.wait()

    def next_slide(self):
        """Step forward, as the space bar does, until other cells are on show. False at the deck's end."""
        first = self._deck_state()
        state = None
        while state != (state := self._deck_state()):
            if state["shown"] != first["shown"]:
                self.wait()
                return True
            self.command("deck:go", direction="down", alternate="forward")
            self.page.wait_for_timeout(150)
        return False

    def _deck_state(self):
        return self.page.evaluate(
            f"""() => ({{
                active: {PANEL}.content.activeCellIndex,
                shown: {PANEL}.content.widgets.map(cell => cell.node.offsetHeight > 0),
            }})"""
        )

    def slide_overflow(self):
        """How many pixels of the slide on show lie below or to the right of the screen."""
        return self.notebook.evaluate(
            """notebook => {
                const cells = [...notebook.querySelectorAll('.jp-Cell')].filter(cell => cell.offsetHeight);
                let scrolled = 0;
                for (let node = cells[0]; node; node = node.parentElement) scrolled += node.scrollTop;
                const below = cells.map(cell => cell.getBoundingClientRect().bottom + scrolled - innerHeight);
                const blocks = '.jp-RenderedMarkdown, .jp-OutputArea-output, mjx-container[display=true]';
                const beside = cells.flatMap(cell => [...cell.querySelectorAll(blocks)])
                    .map(node => node.scrollWidth - node.clientWidth).filter(pixels => pixels > 4);
                return Math.ceil(Math.max(0, ...below, ...beside));
            }"""
        )

    def errors(self):
        """The text of each traceback, warning and widget that failed to show."""
        found = self.notebook.locator(
            '[data-mime-type="application/vnd.jupyter.stderr"], '
            '[data-mime-type="application/vnd.jupyter.error"], .jupyter-widgets-error-widget'
        ).all_text_contents()
        return found + re.findall("Error displaying widget.{0,40}", self.notebook.text_content())

    def maths_errors(self):
        """TeX that MathJax refused, commands it does not know, and TeX that was never typeset."""
        return self.notebook.evaluate(
            r"""notebook => {
                const refused = [...notebook.querySelectorAll('mjx-merror')].map(
                    node => node.getAttribute('data-mjx-error') ?? node.textContent);
                const unknown = [...notebook.querySelectorAll('mjx-mtext[style*="color: red"]')].map(
                    node => 'unknown command ' + node.textContent);
                const blocks = '.jp-RenderedHTMLCommon, .jp-RenderedLatex, .widget-htmlmath, .widget-html';
                const raw = [...notebook.querySelectorAll(blocks)].flatMap(node => {
                    const copy = node.cloneNode(true);
                    copy.querySelectorAll('mjx-container, code, pre, style').forEach(part => part.remove());
                    return copy.textContent.match(/\$[^$\n]+\$|\\[a-zA-Z]{2,}.{0,30}|\\\(.{0,30}/g) ?? [];
                });
                return [...new Set([...refused, ...unknown, ...raw.map(text => 'not typeset: ' + text)])];
            }"""
        )

    def screenshot(self, path):
        self.page.screenshot(path=path)
        return path
