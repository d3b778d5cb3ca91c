"""Many calcs at once: finding, ordering, caching and building them, and their index."""
