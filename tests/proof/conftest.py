from signing.fixtures import desk  # noqa: F401
