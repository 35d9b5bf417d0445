"""``python -m layered_routing``."""

import sys

from .cli import main

sys.exit(main())
