"""The live preview: saved files in; verdicts and the PDF's pages out, on a local page."""
