"""Formula text to a syntax tree, and the tree to text and to SymPy."""
