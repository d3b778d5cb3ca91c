"""Arguments and options that several commands take."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

# A path that cannot be read is reported by the command, in its own words.
PATH = click.Path(path_type=Path, readable=False)

_Command = Callable[..., int]


def out_option(
    name: str, metavar: str, meaning: str, **more: Any
) -> Callable[[_Command], _Command]:
    """`-o`, which the command receives as `name`."""
    return click.option("-o", "--out", name, type=PATH, metavar=metavar, help=meaning, **more)


def trust_options(function: _Command) -> _Command:
    """`--trust` and `--crl`."""
    many: dict[str, Any] = {"type": PATH, "multiple": True}
    roots = "The certificate of an authority to trust; may be repeated."
    lists = "An authority's list of revoked certificates; may be repeated."
    function = click.option("--crl", "lists", metavar="FILE", help=lists, **many)(function)
    return click.option("--trust", "roots", metavar="CA.pem", help=roots, **many)(function)
