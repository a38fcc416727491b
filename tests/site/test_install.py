"""The archive's wheel in a new environment, as a student would install it."""

import json
import os
import subprocess
import sys
import zipfile

from built import PAGES, SITE
from refresh import ROOT


def test_the_wheel_works_far_from_the_checkout(tmp_path):
    programs = tmp_path / "env" / "bin"
    environment = os.environ | {"PATH": f"{programs}{os.pathsep}{os.defpath}", "PYTHONPATH": ""}

    def run(program, *arguments, status=0):
        command = [programs / program, *arguments]
        result = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert result.returncode == status, result.stdout[-3000:] + result.stderr[-3000:]
        return result.stdout + result.stderr

    def installed_files():
        (package,) = tmp_path.glob("env/lib/*/site-packages/hivbook")
        return {
            path: path.stat().st_mtime for path in package.rglob("*.*") if path.suffix != ".pyc"
        }

    zipfile.ZipFile(SITE / "downloads/hivbook-notebooks.zip").extractall(tmp_path)
    (wheel,) = tmp_path.glob("*/*.whl")
    assert wheel.name in (wheel.parent / "README.txt").read_text() and wheel.name in (
        ROOT / "book/downloads.md"
    ).read_text("utf-8")
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if "==" in line]
    (tmp_path / "pins.txt").write_text("\n".join(pins))
    run(sys.executable, "-m", "venv", "env")

    run("pip", "install", "--no-compile", "-c", "pins.txt", wheel)
    assert "extra 'book'" in run("hivbook", "build", "--out", "site", status=1)
    assert "primer/hiv.ipynb: written" in run("hivbook", "copy", "mine")
    ours, archived = (
        {p.relative_to(f): p.read_bytes() for p in f.rglob("*.ipynb")}
        for f in (tmp_path / "mine", wheel.parent / "notebooks")
    )
    assert ours == archived

    run("pip", "install", "--no-compile", "-c", "pins.txt", f"{wheel}[book]")
    before = installed_files()
    run("jupyter-execute", *tmp_path.glob("mine/*/exercises.ipynb"), "mine/treatment/figures.ipynb")
    assert "Executed notebook" in run("hivbook", "build", "--out", "site")
    assert all((tmp_path / "site" / page).exists() for page in PAGES)
    assert json.loads((tmp_path / "site/claims.json").read_bytes()) == json.loads(
        (SITE / "claims.json").read_bytes()
    )
    assert installed_files() == before
