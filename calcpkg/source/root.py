"""The folder that a calc may read from. Apart from the gateway, so that it loads no library."""

import os
from pathlib import Path

PACKAGE_FILE = "package.yaml"


def package_root(folder: Path, looked_for: dict[Path, str | None] | None = None) -> Path | None:
    """The nearest folder at or above `folder` that holds a `package.yaml`."""
    folder = real(folder)
    for candidate in (folder, *folder.parents):
        if looked_for is not None:
            looked_for.setdefault(candidate / PACKAGE_FILE, None)
        if os.path.lexists(candidate / PACKAGE_FILE):
            return candidate
    return None


def real(path: Path) -> Path:
    # Unlike `Path.resolve`, this does not raise on a loop of links.
    return Path(os.path.realpath(path))
