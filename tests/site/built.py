"""Where the built site is, and which pages it has."""

import re

from refresh import ROOT

SITE = ROOT / "_build" / "html"
PAGES = [
    f"{name}.html" for name in re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text())
]
