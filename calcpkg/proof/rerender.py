"""Results in; the pages that a build of them gives out, to hold a PDF against."""

import re
from collections.abc import Mapping

from calcpkg.engine.results import Results
from calcpkg.proof.marks import MarkReader
from calcpkg.proof.pages import PageComparison, compare_pages
from calcpkg.report.extras import Extras
from calcpkg.report.pdf import render_pdf
from calcpkg.report.software import software_line
from calcpkg.report.unpack import Stored, opened
from calcpkg.version import __version__

_RELEASE = f"calcpkg {__version__},"
_MOST_MARKS_ON_A_COVER = 1_000_000
# Only names and versions are taken over, or a PDF could have any words printed on its cover.
_SOFTWARE = re.compile(rf"{re.escape(_RELEASE)} with [\w.-]+ \d[\w.+!]*(, [\w.-]+ \d[\w.+!]*)*")


def render(
    results: Results, stored_extras: Mapping[str, bytes] = {}, software: str | None = None
) -> bytes:
    """The PDF as `calcpkg build` makes it, with `software` as the cover's line of versions."""
    return render_pdf(results, Extras(software=software))


def hold_against_render(pdf: bytes, stored: Stored, results: Results) -> PageComparison | None:
    """None when another release laid the pages out."""
    with opened(pdf, "The PDF") as reader:
        # A manifest that names another release must not excuse a cover that names this one.
        if stored.version != __version__ and not _names_this_release(reader.pages[0]):
            return None
        creator = str(reader.metadata.creator) if reader.metadata else ""
    software = creator if len(creator) < 300 and _SOFTWARE.fullmatch(creator) else software_line()
    known = not results.plots or "Matplotlib" in software
    fresh = render(results, stored.extras, software)
    return compare_pages(pdf, fresh, same_libraries=known and software == software_line())


def _names_this_release(cover: object) -> bool:
    runs = MarkReader().marks(cover, most=_MOST_MARKS_ON_A_COVER).runs
    letters = "".join(glyph.text for run in runs for glyph in run)
    return _RELEASE.replace(" ", "") in "".join(letters.split())
