"""A calc file, or the folder that holds it, in; its results and workspace out."""

from pathlib import Path

from calcpkg.diagnostics import CalcError, error
from calcpkg.engine.evaluation import evaluate_with_workspace
from calcpkg.engine.results import Results
from calcpkg.engine.workspace import Workspace
from calcpkg.source.loader import read_calc


def evaluated(path: Path) -> tuple[Results, Workspace]:
    """Raises `CalcError` if the calc has errors."""
    results, workspace = evaluate_with_workspace(read_calc(_calc_file(path)))
    if results.status == "error":
        raise CalcError(*(each for each in results.diagnostics if each.severity == "error"))
    return results, workspace


def _calc_file(path: Path) -> Path:
    if path.suffix.lower() == ".pdf":
        hint = "Recover its calc with `calcpkg extract PDF -o FOLDER`, and give that folder."
        raise CalcError(error(None, f"{path} is a PDF, but a calc is needed here.", hint))
    if not path.is_dir():
        return path
    found = list(path.glob("calc.yaml")) or list(path.glob("*.calc.yaml"))
    # As `extract` leaves it, a calc of a package lies in a folder of its own.
    found = found or [*path.rglob("calc.yaml"), *path.rglob("*.calc.yaml")]
    if len(found) != 1:
        message = f"There {f'are {len(found)} calcs' if found else 'is no calc'} in {path}."
        raise CalcError(error(None, message, "Give the path of one calc file."))
    return found[0]
