"""Prints the ids that pystac-client finds for each search."""

import json
import sys

from pystac_client import Client

client = Client.open(sys.argv[1])
print(json.dumps([sorted(item.id for item in client.search(**search).items()) for search in json.load(sys.stdin)]))
