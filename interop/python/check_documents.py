"""Says of each [kind, document] whether the official schema of that kind, or at that URI, accepts it."""
import json
import sys

from official_schemas import core_schema, validators_in

validator = validators_in(sys.argv[1])
json.dump([validator(kind if "/" in kind else core_schema(kind)).is_valid(document) for kind, document in json.load(sys.stdin)], sys.stdout)
