"""Saves that fall between a load and the first look at its files."""

import hashlib
import os

from calcpkg.preview.watching import Watch


def test_a_file_that_changed_before_it_was_watched(tmp_path):
    calc, table = tmp_path / "calc.yaml", tmp_path / "loads.csv"
    read = {table: hashlib.sha256(b"old").hexdigest()}
    assert Watch(calc).follow(read)
    assert not Watch(calc).follow({table: None})
    table.write_bytes(b"old")
    assert not Watch(calc).follow(read)
    assert Watch(calc).follow({table: None})
    table.write_bytes(b"new")
    watch = Watch(calc)
    assert watch.follow(read)
    assert not watch.follow(read)


def test_a_replacement_with_the_same_size_and_time_is_one_save(tmp_path):
    calc, new = tmp_path / "calc.yaml", tmp_path / "new"
    calc.write_text("40 kip")
    watch = Watch(calc)
    assert not watch.saved()
    new.write_text("41 kip")
    os.utime(new, ns=(calc.stat().st_atime_ns, calc.stat().st_mtime_ns))
    new.replace(calc)
    assert [watch.saved(), watch.saved()] == [True, False]
