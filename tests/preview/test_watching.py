"""Saves that are easily missed."""

import hashlib
import os
import threading

from preview.serving import PATIENCE

from calcpkg.preview import session
from calcpkg.preview.watching import Watch
from calcpkg.source.discovery import find_calcs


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


def test_the_session_keeps_looking_when_its_wait_is_over_before_it_begins(tmp_path, monkeypatch):
    """As on a busy machine, which may pause it for longer than it means to wait."""
    monkeypatch.setattr(session, "_SECONDS_BETWEEN_LOOKS", 1e-6)
    monkeypatch.setattr(session.Worker, "ask", lambda *_: None)
    preview, looks = session.Session(find_calcs([tmp_path / "calc.yaml"])[0]), iter(range(20_000))

    def look(_):
        count = next(looks, None)
        if count is None:
            preview.stop()
        elif count % 2:
            preview._answers.put((0, None))  # for a save that was superseded

    monkeypatch.setattr(Watch, "saved", look)
    running = threading.Thread(target=preview.run, daemon=True)
    running.start()
    running.join(PATIENCE)
    assert not running.is_alive() and next(looks, None) is None
