"""`python -m calcpkg`."""

from calcpkg.cli import main

if __name__ == "__main__":
    main()
