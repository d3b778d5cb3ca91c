"""A progress bar on a terminal, below the lines that are printed meanwhile."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext


@contextmanager
def progress(total: int) -> Iterator[Callable[[], AbstractContextManager[None]]]:
    """Gives `step`. Print within `with step():`, which then counts one calc as done."""
    if total < 2 or not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield nullcontext
        return

    from rich import progress as bars
    from rich.console import Console

    # With no refreshing thread, workers can still be forked.
    bar = bars.Progress(
        "Building",
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task("", total=total)

    @contextmanager
    def step() -> Iterator[None]:
        bar.update(task, visible=False, refresh=True)
        yield
        bar.update(task, advance=1, visible=True, refresh=True)

    with bar:
        try:
            yield step
        finally:
            bar.update(task, visible=False)
