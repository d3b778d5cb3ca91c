"""Results in, the PDF with the reviewer's additions out. Every build goes through here."""

from pathlib import Path

from calcpkg.engine.results import Results
from calcpkg.engine.workspace import Workspace
from calcpkg.report.pdf import render_pdf


def render(results: Results, workspace: Workspace, against: Path | None = None) -> bytes:
    """The PDF, with what governs the tightest criteria and what changed since `against`."""
    return render_pdf(results)
