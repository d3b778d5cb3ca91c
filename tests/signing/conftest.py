from signing.fixtures import authority, desk  # noqa: F401
