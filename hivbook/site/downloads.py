"""The site's downloads: notebooks, one archive with the wheel, and SBML."""

import html
import importlib
import tempfile
import zipfile
from pathlib import Path

from docutils import nodes
from hatchling.builders.wheel import WheelBuilder
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from ..papers import CHAPTERS
from ..sbml import to_sbml
from ..student import student_notebooks

ARCHIVE = "hivbook-notebooks"

HOW_TO_START = """\
The notebooks of hivbook. With Python 3.11 or newer, run in this folder:

    python -m pip install {wheel} jupyterlab "ipykernel<7"
    python -m jupyterlab notebooks

Begin with primer/hiv.ipynb. The code is under the MIT licence, and the text under CC BY 4.0.
"""


def _write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error is not None:
        return
    root, folder = Path(app.srcdir), Path(app.outdir) / "downloads"
    contents = {f"notebooks/{name}": data for name, data in student_notebooks(root).items()}
    for name, data in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = Path(next(WheelBuilder(str(root)).build(directory=scratch, versions=["standard"])))
        contents |= {
            wheel.name: wheel.read_bytes(),
            "README.txt": HOW_TO_START.format(wheel=wheel.name).encode(),
        }
    with zipfile.ZipFile(folder / f"{ARCHIVE}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(f"{ARCHIVE}/{name}", data)
    for name in CHAPTERS:
        paper = importlib.import_module(f"hivbook.papers.{name}")
        (folder / f"{name}.xml").write_text(to_sbml(paper.model, paper.initial), "utf-8")


class DownloadsDirective(SphinxDirective):
    """``{downloads}`` lists every file to download; ``{downloads} treatment``, one chapter's."""

    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        root = "../" * self.env.docname.count("/") + "downloads"

        def link(path: str, text: str) -> str:
            return f'<a href="{root}/{html.escape(path)}" download>{html.escape(text)}</a>'

        folders: dict[str, list[str]] = {}
        for name in student_notebooks(Path(self.env.srcdir)):
            folder, file = name.split("/")
            folders.setdefault(folder, []).append(link(f"notebooks/{name}", file))
        for name in {*CHAPTERS} & {*folders}:
            folders[name].append(link(f"{name}.xml", "SBML"))
        if self.arguments:
            markup = f"<p>Download: {', '.join(folders[self.arguments[0]])}.</p>"
        else:
            items = "".join(f"<li><b>{k}</b>: {', '.join(v)}</li>" for k, v in folders.items())
            markup = f"<ul>{items}</ul>"
        return [nodes.raw("", markup, format="html")]


def setup(app: Sphinx) -> None:
    app.add_directive("downloads", DownloadsDirective)
    app.connect("build-finished", _write_downloads)
