"""The examples of each page run in order, in a fresh folder.

A `python` block runs in the page's namespace. In a `console` block each `$ acdr` line runs, and must exit 0
unless it ends in `# exits N`. A block with `title="name"` is first written to that file.

Shown output is the lines under a `$ acdr` line, or a `text title="Output"` block after a `python` block. Its lines must
occur in the real output in order. Whitespace is ignored, and `...` stands for anything.
"""

import io
import re
import shlex
import shutil
import sys
from contextlib import redirect_stdout
from pathlib import Path
from textwrap import dedent

import pytest

from docs.tools import commands
from tests.support.command_line import run
from tests.support.pictures import close_figures, low_resolution  # noqa: F401

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("CONTRIBUTING.md")), *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^ *```(\w*)([^\n]*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def first_missing(shown, real):
    """The first piece of the shown output that the real output lacks, or None."""
    rest = "".join(real.split())
    for piece in re.split(r"\.\.\.|\n", shown):
        if wanted := "".join(piece.split()):
            _, found, rest = rest.partition(wanted)
            if not found:
                return piece.strip()
    return None


def assert_shows(shown, real):
    missing = first_missing(shown, real)
    assert missing is None, f"the page shows {missing!r}, but the output is:\n{real}"


def run_console(body):
    for entry in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, _, shown = entry.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        if program == "acdr":
            expected = re.search(r"# exits (\d+)$", line)
            outcome = run(*arguments)
            assert outcome.code == (int(expected[1]) if expected else 0), f"{line}\n{outcome.err}"
            # A terminal shows warnings before the answer, and closing remarks after it.
            assert_shows(shown, outcome.err + outcome.out + outcome.err)


@each_page
@pytest.mark.usefixtures("low_resolution")
def test_examples(page, tmp_path, monkeypatch):
    if (ROOT / "examples").is_dir():
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    namespace = {"__name__": "__main__"}
    printed = io.StringIO()
    for language, info, indented in BLOCK.findall(page.read_text(encoding="utf-8")):
        body = dedent(indented)
        title = re.search(r'title="([^"]+)"', info)
        if title and title[1] == "Output":
            assert_shows(body, printed.getvalue())
        elif title:
            Path(title[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(title[1]).write_text(body, encoding="utf-8")
        if language == "python":
            with redirect_stdout(io.StringIO()) as printed:
                exec(compile(body, page.name, "exec"), namespace)
        elif language == "console":
            run_console(body)


@pytest.mark.parametrize(
    ("shown", "missing"),
    [
        ("optimal in ... s\nA 0\nC   7", None),
        ("optimal in 9 s", "optimal in 9 s"),
        ("C 7\nA 0", "A 0"),
    ],
)
def test_shown_output_must_occur_in_order(shown, missing):
    assert first_missing(shown, "optimal in 0.2 s\nA  0\nB  3\nC  7\n") == missing


@each_page
def test_links(page):
    """Each linked file exists. Anchors are checked when the site is built."""
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_command_reference_is_current():
    assert commands.PAGE.read_text(encoding="utf-8") == commands.reference(), "run: python -m docs.tools.commands"
