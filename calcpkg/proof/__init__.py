"""What a PDF can prove on its own: recomputation, extraction, and the installation's self-test."""
