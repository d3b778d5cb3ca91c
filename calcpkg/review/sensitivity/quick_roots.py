"""A formula's term in; one to run many times out, which leaves the original's roots as they are."""

from dataclasses import dataclass, fields, replace

import numpy as np

from calcpkg.engine import roots
from calcpkg.engine.frame import Frame
from calcpkg.engine.sampling import Sampler
from calcpkg.engine.solving import Root
from calcpkg.engine.terms import Dressed, Term

_SAMPLES = 5


@dataclass(eq=False, kw_only=True)
class _QuickRoot(Root):
    """Takes the one root that a few samples bracket, and does not look for others."""

    def one(self, frame: Frame) -> float:
        if self.bounds and not self.complete:
            low, high = sorted(float(bound.run(frame)) for bound in self.bounds)
            residual = Sampler(self.residual, self.variable, frame)
            found = list(roots.search(residual, np.linspace(low, high, _SAMPLES).tolist()))
            if len(found) == 1:
                return found[0]
        return super().one(frame)


def for_trials(term: Term, *, quick: bool) -> Term:
    if isinstance(term, Dressed):
        return replace(term, parts=(for_trials(term.parts[0], quick=quick),))
    if not isinstance(term, Root):
        return term
    given = {field.name: getattr(term, field.name) for field in fields(term) if field.init}
    return (_QuickRoot if quick else Root)(**given)
