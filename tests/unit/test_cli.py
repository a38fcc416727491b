import importlib.util
import sysconfig

import pytest

from hivbook.cli import main
from hivbook.site.building import publish


@pytest.mark.parametrize("command", [[], ["build"], ["copy"], ["pdf"]])
def test_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command, "--help"])
    assert "usage: hivbook" in capsys.readouterr().out


def test_copy_keeps_a_student_s_work_and_restores_what_is_missing(tmp_path, capsys):
    assert main(["copy", str(tmp_path)]) == 0
    changed, lost = tmp_path / "treatment/exercises.ipynb", tmp_path / "treatment/model.ipynb"
    changed.write_text("mine")
    lost.unlink()
    assert main(["copy", str(tmp_path)]) == 0
    assert changed.read_text() == "mine" and lost.exists()
    assert "treatment/exercises.ipynb: kept" in capsys.readouterr().out


@pytest.mark.parametrize("command", [["copy"], ["build", "--out"]])
def test_bad_destinations_are_refused(command, tmp_path, capsys):
    assert main([*command, sysconfig.get_path("purelib") + "/mine"]) == 1
    assert "installed packages" in capsys.readouterr().err
    (tmp_path / "file").write_text("mine")
    assert main([*command, str(tmp_path / "file")]) == 1
    assert "file" in capsys.readouterr().err and (tmp_path / "file").read_text() == "mine"


@pytest.mark.parametrize(("command", "extra"), [("build", "book"), ("pdf", "pdf")])
def test_a_missing_extra_is_named(command, extra, monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert main([command]) == 1
    assert f"hivbook[{extra}]" in capsys.readouterr().err


def test_build_refuses_somebody_else_s_site(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["build", "--out", str(tmp_path)]) == 1
    assert "did not write" in capsys.readouterr().err


def test_a_second_build_replaces_only_its_own_files(tmp_path):
    site, out = tmp_path / "site", tmp_path / "out"
    site.mkdir()
    for name in ("index.html", "edited", "dropped"):
        (site / name).write_text("first")
    publish(site, out)
    (site / "dropped").unlink()
    for name in ("edited", "notes"):
        (out / name).write_text("mine")
    for name in ("index.html", "edited"):
        (site / name).write_text("second")
    publish(site, out)
    assert {path.name: path.read_text() for path in out.glob("[!.]*")} == {
        "index.html": "second",
        "edited": "mine",
        "notes": "mine",
    }
