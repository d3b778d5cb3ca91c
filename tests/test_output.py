from pathlib import Path

import pytest

from calcpkg.diagnostics import CalcError
from calcpkg.output import write_files


@pytest.mark.parametrize(
    ("failure", "raised"), [(PermissionError, CalcError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_failure_at_the_last_move_puts_every_file_back(tmp_path, monkeypatch, failure, raised):
    (tmp_path / "a.pdf").write_text("old pdf")
    (tmp_path / "a.json").write_text("old json")
    move = Path.replace

    def locked(source, target):
        if target.suffix == ".json" and source.read_text() == "new":
            raise failure
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(raised):
        write_files({tmp_path / name: b"new" for name in ("copy.pdf", "a.pdf", "a.json")})
    left = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert left == {"a.pdf": "old pdf", "a.json": "old json"}
