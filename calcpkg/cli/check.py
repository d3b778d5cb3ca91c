"""`calcpkg check`."""

from pathlib import Path

import click

from calcpkg.cli.margins import margins_text
from calcpkg.cli.terminal import show_diagnostics
from calcpkg.diagnostics import CalcError


@click.command("check")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True)
@click.option("--strict", is_flag=True)
@click.option("--set", "settings", multiple=True)
def command(paths: tuple[Path, ...], as_json: bool, strict: bool, settings: tuple[str, ...]) -> int:
    """Evaluate calcs and list their margins, with no PDF."""
    from calcpkg.engine.evaluation import evaluate_calc
    from calcpkg.report.results_json import error_json, json_line, results_json
    from calcpkg.source.loader import read_calc

    code = 0
    for path in paths:
        try:
            overrides = {name: text for name, _, text in (s.partition("=") for s in settings)}
            results = evaluate_calc(read_calc(path, overrides))
        except CalcError as refusal:
            if as_json:
                click.echo(json_line(error_json(refusal.diagnostics)))
            show_diagnostics(refusal.diagnostics)
            code = 2
            continue
        show_diagnostics(results.diagnostics)
        if as_json:
            click.echo(json_line(results_json(results)))
        elif results.status != "error":
            click.echo(margins_text(results))
        warned = strict and bool(results.diagnostics)
        code = max(code, {"pass": int(warned), "fail": 1, "error": 2}[results.status])
    return code
