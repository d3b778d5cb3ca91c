"""What differs between two revisions of a calc, in meaning."""
