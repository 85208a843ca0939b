"""No output is dropped, replaced or left half written in silence."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import acdr
from acdr.methods.export import REDUCED
from tests.support.command_line import run

FIFO = ("fco-15", "--method", "fifo")
HOPELESS = (*FIFO, "--latest", "A01=00:00:01", "--time-limit", "0.2")
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("command", "names"),
    [
        (("solve", *FIFO), ["a.json", "a.csv", "a.xlsx"]),
        (("compare", "fco-15", "--methods", "fifo"), ["a.csv", "a.md"]),
        (("tradeoff", "fco-15", "--method", "cpsat", "--points", 2), ["a.csv", "a.md"]),
        (("export", "fco-15"), ["a.lp", "a.pb"]),
        (("plot", *FIFO, "--kind", "ladder"), ["a.svg", "a.pdf"]),
        (("convert", "fco-15"), ["a.json", "b.json"]),
        (("generate", "fco", "--minutes", 15), ["a.json", "b.json"]),
    ],
)
def test_every_output_is_written(command, names):
    assert run(*command, *(word for name in names for word in ("-o", name))).code == 0
    assert sorted(os.listdir()) == sorted(names)
    assert all(map(os.path.getsize, names))


def test_a_flag_for_one_output_is_refused_twice():
    code, _, err = run("solve", *FIFO, "--report", "a.html", "--report", "b.html")
    assert (code, err) == (2, "error: --report is given more than once, but takes only one path\n")


def test_two_contents_cannot_share_a_file():
    run("solve", *FIFO, "-o", "old.json")
    code, _, err = run("replan", "fco-15", "old.json", "--now", "00:01", "-o", "a.json", "--save-instance", "./a.json")
    assert code == 2 and "two outputs would go to this file" in err


@pytest.mark.parametrize("output", [("-o", "p.json"), ("-o", "p.csv"), ("-o", "p.xlsx"), ("--report", "p.html")])
def test_a_run_without_a_schedule_keeps_the_old_plan(output):
    run("solve", *FIFO, *output)
    old = Path(output[1]).read_bytes()
    code, _, err = run("solve", *HOPELESS, *output)
    assert code == 1 and f"{output[1]} is kept: it still holds the old plan" in err
    assert Path(output[1]).read_bytes() == old


def test_a_file_without_a_schedule_is_replaced():
    outputs = ("-o", "p.json", "--report", "p.html")
    run("solve", *HOPELESS, *outputs)
    assert "kept" not in run("solve", *HOPELESS, "--model", 1, *outputs).err
    assert json.loads(Path("p.json").read_text())["model"] == 1


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *((("export", "fco-15"), name) for name in ("k.pb", "k.pbtxt", "k.lp", "k.mps")),
        (("plot", *FIFO, "--kind", "ladder"), "k.pdf"),
    ],
)
def test_an_output_without_room_keeps_the_old_file(command, name, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # under the limit, Python would cache half a module
    run(*command, "-o", name)
    old, usual = Path(name).read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(old) // 2, usual[1]))
    try:
        outcome = run(*command, "-o", name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert outcome == (2, "", f"error: {name}: file too large\n")
    assert os.listdir() == [name] and Path(name).read_bytes() == old


@needs_full_device
def test_a_full_device_does_not_stop_the_other_outputs():
    Path("k.pb").symlink_to("/dev/full")
    outcome = run("export", "fco-15", "-o", "k.pb", "-o", "k.lp")
    assert outcome == (2, f"Wrote k.lp\n{REDUCED}\n", "error: k.pb: no space left on device\n")


@needs_full_device
def test_a_full_standard_output_is_an_error_and_the_plan_is_saved():
    command = [sys.executable, "-m", "acdr", "solve", *FIFO, "--close", "16L=05:00..06:00", "-o", "p.json"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr == "error: standard output: no space left on device, so the answer there is incomplete\n"
    assert acdr.load_result("p.json").value == 51


@pytest.mark.parametrize(
    ("output", "kind"),
    [
        (("-o", "p.csv"), "a plan that was saved as CSV"),
        (("-o", "p.xlsx"), "a workbook"),
        (("--report", "p.html"), "a page"),
    ],
)
def test_another_form_of_a_plan_is_named(output, kind):
    run("solve", *FIFO, *output)
    for command, *rest in (["check"], ["explain"], ["replan", "--now", "00:01"], ["plot", "-o", "p.png"]):
        code, _, err = run(command, "fco-15", output[1], *rest)
        assert code == 2 and f"this is {kind}" in err and "-o plan.json" in err
