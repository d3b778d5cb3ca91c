"""What a value or a criterion rests on, how strongly, and what would overturn it."""
