"""How a notebook looks as a page: what is folded away, and figures with captions."""

import itertools
import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer
from sphinx.application import Sphinx

from ..student import is_solution

#: A code cell that matches is folded, under these words. Jupyter shows every cell.
FOLDS = {
    r"\Aclaims\.": "the check",
    r"\bhb\.figure\(": "the plotting code",
    r"\Ahb\.(show|table)\(.*\n.*\n": "the code of this display",
    r"\bhb\.Explorer\(": "the code of the sliders",
}


class Renderer(NbElementRenderer):
    """Gives the pictures of `hivbook.figure` their alt text and caption."""

    def render_image(self, data: MimeData) -> list[nodes.Element]:
        images = super().render_image(data)
        if "caption" not in data.output_metadata:
            return images
        images[0]["alt"] = data.output_metadata[data.mime_type]["alt"]
        # Sphinx would wrap a picture that has a width in a link to itself.
        images[0]["classes"].append("no-scaled-link")
        text = MimeData("text/markdown", data.output_metadata["caption"], line=data.line)
        words = super().render_markdown(text)[0].children
        return [nodes.figure("", *images, nodes.caption("", "", *words))]

    def render_markdown(self, data: MimeData) -> list[nodes.Element]:
        if data.output_metadata.get("is_caption"):
            return [nodes.raw("", "", format="html")]  # with no node, the plain text would show
        return super().render_markdown(data)


def _fold_code(cell: dict[str, Any]) -> None:
    tags = cell["metadata"].setdefault("tags", [])
    source = "".join(cell["source"])
    matches = [words for pattern, words in FOLDS.items() if re.search(pattern, source)]
    if cell["cell_type"] == "code" and (matches or "hide-input" in tags):
        words = matches[0] if matches else "the check" if "claim" in source else "the code"
        tags[:] = sorted({*tags, "hide-input"})
        cell["metadata"]["mystnb"] = {
            "code_prompt_show": f"Show {words}",
            "code_prompt_hide": f"Hide {words}",
        }


def _fold(app: Sphinx, docname: str, source: list[str]) -> None:
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        return
    notebook = json.loads(source[0])
    cells: list[dict[str, Any]] = []

    def markup(text: str) -> dict[str, Any]:
        return {"cell_type": "markdown", "id": f"fold-{len(cells)}", "metadata": {}, "source": text}

    for solution, run in itertools.groupby(notebook["cells"], is_solution):
        if solution:
            cells.append(markup('<details class="hb-solution"><summary>Solution</summary>'))
        cells.extend(run)
        if solution:
            cells.append(markup("</details>"))
    for cell in cells:
        _fold_code(cell)
    source[0] = json.dumps(notebook | {"cells": cells})


def _drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Jupyter Book adds Thebe's scripts even when it is off, twice over, which logs an error."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            file
            for file in context[kind]
            if "thebe" not in f"{file.filename} {file.attributes.get('body', '')}".lower()
        ]


def _drop_icon_script(app: Sphinx, error: Exception | None) -> None:
    """The theme loads its icons twice, once as a 1.5 MB script, and preloads unused fonts."""
    tags = r'<script src="[^"]*fontawesome[^"]*"></script>|<link rel="preload" as="font"[^>]*>'
    for page in Path(app.outdir).rglob("*.html"):
        page.write_text(re.sub(tags, "", page.read_text("utf-8")), "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fold)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _drop_icon_script)
