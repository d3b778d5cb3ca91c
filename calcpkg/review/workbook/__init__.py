"""An evaluated calc to a workbook of live formulas. `export.workbook_bytes` is the way in."""
