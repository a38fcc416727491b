"""Run notebooks and store their outputs, with nothing in them that changes from run to run.

    python tools/refresh.py [notebooks/treatment/model.py ...]

Of each pair, the file edited last gives the cells.
"""

import hashlib
import json
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[1]
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def as_script(notebook: nbformat.NotebookNode) -> str:
    bare = {"jupytext": {"notebook_metadata_filter": "-all", "cell_metadata_filter": "tags,-all"}}
    return jupytext.writes(
        nbformat.v4.new_notebook(cells=notebook.cells, metadata=bare), "py:percent"
    )


def content(notebook: nbformat.NotebookNode) -> list[tuple]:
    """What the two files of a pair must share."""
    return [(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in notebook.cells]


def refresh(path: Path) -> str:
    started = time.perf_counter()
    script, stored = path.with_suffix(".py"), path.with_suffix(".ipynb")
    newest = max(
        (file for file in (script, stored) if file.exists()), key=lambda file: file.stat().st_mtime
    )
    notebook = jupytext.read(newest)
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:8]
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    notebook.metadata = nbformat.from_dict(METADATA)
    options = {"record_timing": False, "coalesce_streams": True, "store_widget_state": False}
    NotebookClient(
        notebook, timeout=120, resources={"metadata": {"path": path.parent}}, **options
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    stored.write_text(
        nbformat.writes(nbformat.from_dict(json.loads(json.dumps(notebook)))) + "\n", "utf-8"
    )
    # A script that is in step keeps its own blank lines, which ruff has chosen.
    if not script.exists() or content(jupytext.read(script)) != content(notebook):
        script.write_text(as_script(notebook), "utf-8")
    script.touch()  # or jupytext would call it stale
    return f"{path.parent.name}/{path.stem}: {time.perf_counter() - started:.1f} s"


if __name__ == "__main__":
    given = [Path(name) for name in sys.argv[1:]] or [
        path for suffix in ("py", "ipynb") for path in ROOT.glob(f"notebooks/*/*.{suffix}")
    ]
    with ProcessPoolExecutor(2) as pool:
        for line in pool.map(refresh, sorted({path.resolve().with_suffix("") for path in given})):
            print(line, flush=True)
