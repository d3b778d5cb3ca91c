"""Pages without calcs: fonts, measured text, drawings, tables, and the way through WeasyPrint."""
