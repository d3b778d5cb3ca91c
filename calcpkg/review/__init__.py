"""What a checker asks: what changed, what matters, and an independent recomputation."""
