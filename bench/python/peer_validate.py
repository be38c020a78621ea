"""Validates a catalog with pystac, which stactools is built on. `stac validate` itself fetches every schema."""
import sys

import pystac

pystac.read_file(sys.argv[1]).validate_all()
