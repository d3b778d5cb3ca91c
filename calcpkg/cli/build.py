"""`calcpkg build`."""

from pathlib import Path

import click

from calcpkg.cli.terminal import show_diagnostics


@click.command("build")
@click.argument("path", type=click.Path(path_type=Path))
@click.option("-o", "--out", default="build", type=click.Path(path_type=Path))
def command(path: Path, out: Path) -> int:
    """Write a calc's PDF and results JSON."""
    from calcpkg.api import build

    built = build(path, out)
    show_diagnostics(built.results.diagnostics)
    click.echo(built.pdf)
    return int(built.results.status == "fail")
