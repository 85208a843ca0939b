"""`acdr capacity` and its pictures."""

import json

import pytest

from tests.support.command_line import run

SMALL = "capacity", "one-runway", "--method", "fifo", "--flights", 200


def test_json_and_files(tmp_path):
    files = "-o", tmp_path / "capacity.svg", "-o", tmp_path / "capacity.csv"
    code, out, err = run(*SMALL, "--mix", "M=100", "--arrival-share", 0, "--mean-delay", 120, "--json", *files)
    steady, endless = json.loads(out)["points"]
    assert code == 0 and "[1/1] 0% arrivals, fifo: 48.0 an hour under an endless queue" in err
    assert (steady["method"], steady["arrival_share"], steady["mean_delay"]) == ("fifo", 0, 120)
    assert (endless["mean_delay"], endless["movements"]) == (None, 48) and 30 < steady["movements"] < 42
    picture = (tmp_path / "capacity.svg").read_text()
    assert 'id="fifo endless queue"' in picture and 'id="fifo"' in picture
    assert (tmp_path / "capacity.csv").read_text().splitlines()[2] == "fifo,0,,48,48,48,0,48,runway R1"


def test_a_finer_wake_scheme_keeps_the_usual_fleet():
    code, out, _ = run(*SMALL, "--wake", "recat-eu", "--arrival-share", 0, "--mean-delay", "")
    assert code == 0 and "One runway, RECAT-EU" in out and "B 7.5%, C 7.5%, D 40%, E 40%, F 5%" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--mix", "H20"), "as in H=20,M=80"),
        (("--mix", "H=20,H=80"), "given twice"),
        (("--mean-delay", "5min"), "--mean-delay: '5min' is not a number"),
        (("-o", "capacity.gif"), "must end in one of .png"),
        (("--sheet", "May"), "is for reading the table of --like"),
    ],
)
def test_bad_input(flags, message):
    code, _, err = run(*SMALL, *flags)
    assert code == 2 and message in err
