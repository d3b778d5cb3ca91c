"""A `Calc` to `Results`: the graph, the values, the derivations and the verdicts."""
