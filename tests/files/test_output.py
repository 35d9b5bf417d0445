import csv
import errno
import io
import os

import pytest

from layered_routing import LayeredRoutingError
from layered_routing.files.output import csv_text, write_output


def test_replacing_keeps_the_mode_and_the_link(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_output(link, "東京")
    assert link.is_symlink()
    assert real.read_bytes() == "東京".encode()
    assert real.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link", "real"]


def test_a_new_file_gets_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write_output(tmp_path / "new", b"\xff")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left")

    monkeypatch.setattr(os, "fsync", full)
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(LayeredRoutingError, match="out: cannot be written: No space left"):
        write_output(path, "new")
    assert path.read_text() == "old"
    assert os.listdir(tmp_path) == ["out"]


def test_an_open_descriptor_is_added_to(tmp_path):
    with open(tmp_path / "log", "a") as log:
        print("first", file=log, flush=True)
        write_output(f"/dev/fd/{log.fileno()}", "second")
    assert (tmp_path / "log").read_text() == "first\nsecond"


@pytest.mark.parametrize(
    ("name", "cause"), [("none/out", "its folder does not exist"), ("", "it names a folder")]
)
def test_paths_that_cannot_be_written(tmp_path, name, cause):
    with pytest.raises(LayeredRoutingError, match=cause):
        write_output(tmp_path / name, "text")


def test_no_cell_starts_a_formula():
    text = csv_text([["=1+1", " @x", "-a", "+b", "\tc", -5, 'a,"b"\r=c']])
    assert list(csv.reader(io.StringIO(text, newline=""))) == [
        ["'=1+1", "' @x", "'-a", "'+b", "'\tc", "-5", 'a,"b"\r=c']
    ]
