"""``python -m layered_routing.dot_command``."""

from . import main

if __name__ == "__main__":
    main()
