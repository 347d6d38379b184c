"""Outputs appear whole or not at all."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.output import check_writable, together, write_file


def python(code: str, folder: Path) -> subprocess.CompletedProcess[str]:
    imports = "import os; from sumo_busband.runtime.files.output import together, write_file\n"
    return subprocess.run([sys.executable, "-c", imports + code], cwd=folder, capture_output=True, text=True)


def test_files_written_together_appear_all_or_none(tmp_path: Path):
    (tmp_path / "plan").write_text("old")
    with pytest.raises(KeyboardInterrupt), together():
        write_file(tmp_path / "plan", "new")
        write_file(tmp_path / "report", "new")
        raise KeyboardInterrupt
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"plan": "old"}
    with together():
        write_file(tmp_path / "plan", "new")
        write_file(tmp_path / "report", b"new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"plan": "new", "report": "new"}


def test_a_process_that_dies_leaves_the_old_file(tmp_path: Path):
    (tmp_path / "plan").write_text("old")
    assert python("with together():\n write_file('plan', 'new'); os._exit(9)", tmp_path).returncode == 9
    assert (tmp_path / "plan").read_text() == "old"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on file sizes to stand in for a full disk")
def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path: Path):
    (tmp_path / "plan").write_text("old")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
    assert "plan: could not be written" in python(limit + "write_file('plan', 'x' * 999)", tmp_path).stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"plan": "old"}


def test_an_input_is_refused_under_any_of_its_names(tmp_path: Path):
    (tmp_path / "net").write_text("")
    os.link(tmp_path / "net", tmp_path / "twin")
    for name in ("net", "twin", f"../{tmp_path.name}/net"):
        with pytest.raises(InputError, match="also an input"):
            check_writable(tmp_path / name, [tmp_path / "net"])


@pytest.mark.parametrize(("name", "cause"), [("", "is a folder"), ("no/plan", "does not exist"), ("x" * 300, "cannot")])
def test_an_unwritable_path_is_found_beforehand(tmp_path: Path, name: str, cause: str):
    with pytest.raises(InputError, match=cause):
        check_writable(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_a_gz_name_gives_gzip(tmp_path: Path):
    write_file(tmp_path / "plan.xml.gz", "Köln")
    assert gzip.decompress((tmp_path / "plan.xml.gz").read_bytes()).decode() == "Köln"
