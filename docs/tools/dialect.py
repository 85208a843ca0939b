"""A Markdown extension for what the pages take from GitHub's Markdown: mathematics, and escaped bars in tables.

LaTeX becomes MathML, which browsers draw without a script or a font from another host.
"""

import re
from html import unescape

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor

FORMULA = re.compile(r'<(span|div) class="arithmatex">\s*\\[(\[](.*?)\\[)\]]\s*</\1>', re.DOTALL)
CELL = re.compile(r"<td.*?</td>")


class Dialect(Extension, Postprocessor):
    def extendMarkdown(self, md: Markdown) -> None:
        md.postprocessors.register(self, "dialect", 0)

    def run(self, text: str) -> str:
        return FORMULA.sub(_mathml, CELL.sub(lambda cell: cell[0].replace("\\|", "|"), text))


def _mathml(formula: re.Match[str]) -> str:
    return convert(unescape(formula[2]), display="block" if formula[1] == "div" else "inline")
