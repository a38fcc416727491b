"""The manual agrees with the package, and the package's imports run one way."""

import ast
import doctest
import graphlib
import importlib
import re

import pytest
import sympy as sp
from refresh import ROOT

import hivbook as hb

MODULES = sorted(path.stem for path in (ROOT / "hivbook").glob("[!_]*.py"))
WITH_EXAMPLES = [
    name for name in MODULES if ">>>" in (ROOT / f"hivbook/{name}.py").read_text("utf-8")
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_run(name):
    names = {"hb": hb, "sp": sp}
    exec(doctest.DocTestParser().get_examples(hb.Model.__doc__)[0].source, names)  # defines sis
    result = doctest.testmod(importlib.import_module(f"hivbook.{name}"), globs=names)
    assert result.attempted and not result.failed


def test_every_public_name_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in ROOT.glob("book/api*.md"))
    assert set(re.findall(r"\.\. (?:auto\w+|data):: hivbook\.(\w+)", manual)) == set(hb.__all__)


def test_the_citation_names_this_version():
    assert f"\nversion: {hb.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_imports_follow_the_layers_of_the_contributors_page():
    page = (ROOT / "book/contributing.md").read_text("utf-8")
    rows = re.findall(r"^\| \d\. .*", page, re.M)
    layer = {
        name: number for number, row in enumerate(rows) for name in re.findall(r"`(\w+)\.py`", row)
    }
    assert sorted(layer) == MODULES
    imports = {}
    for name in MODULES:
        tree = ast.parse((ROOT / f"hivbook/{name}.py").read_text("utf-8"))
        imports[name] = {
            node.module
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom) and node.level
        } & {*MODULES}
        assert all(layer[other] <= layer[name] for other in imports[name]), name
    graphlib.TopologicalSorter(imports).prepare()  # raises on a cycle
