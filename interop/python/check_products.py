"""The faults of documents by the official schema of STAC, and of each extension that the corpus has."""
import json
import sys

from official_schemas import core_schema, validators_in

validator = validators_in(sys.argv[1])
faults = []
for document in json.load(sys.stdin):
    for uri in [core_schema("item" if document["type"] == "Feature" else "collection"), *document.get("stac_extensions", [])]:
        try:
            errors = list(validator(uri).iter_errors(document))
        except KeyError:
            continue
        faults += [f"{document['id']}: {uri}: {error.message[-300:]}" for error in errors]
json.dump(faults, sys.stdout)
