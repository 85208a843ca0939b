"""Amend Zensical's search index, so that a flag or a name of the API finds its own entry first."""

import json
import re
from html import escape
from pathlib import Path

FLAG_ROW = re.compile(r"^\| `(-[^`]*)` \| (.*) \|$", re.MULTILINE)


def amend(path: Path, command_reference: str) -> None:
    index = json.loads(path.read_text(encoding="utf-8"))
    entries = index["items"]
    # Zensical ranks `acdr.solve_graph` as high as `acdr.solve`. Among such titles it prefers an early match in the
    # text, and then the order of the index.
    for entry in filter(_api_name, entries):
        entry["text"] = f"<p>{_api_name(entry)}</p>{entry['text']}"
    entries.sort(key=lambda entry: len(_api_name(entry)))
    entries += _flags(command_reference)
    path.write_text(json.dumps(index), encoding="utf-8")


def _api_name(entry: dict) -> str:
    anchor = entry["location"].partition("#")[2]
    return anchor if anchor.startswith("acdr.") else ""


def _flags(command_reference: str) -> list[dict]:
    """An entry for each flag, which leads to the first section that lists it. A match in a title counts most."""
    entries = {}
    for section in command_reference.split("\n## ")[1:]:
        heading = section.partition("\n")[0]
        location = "reference/commands.html#" + heading.lower().replace(" ", "-")
        for label, meaning in FLAG_ROW.findall(section):
            flag, text = re.search(r"--[\w-]+", label)[0], escape(meaning.replace("`", ""), quote=False)
            place = {"location": location, "level": 3, "path": ["Reference", "Commands"], "tags": []}
            entries.setdefault(flag, {**place, "title": flag, "text": text})
    return [entries[flag] for flag in sorted(entries, key=len)]
