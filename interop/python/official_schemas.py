"""The official schemas of a folder, by URI, and a validator for each."""
import functools
import json
import pathlib

import jsonschema
import referencing


def validators_in(folder):
    schemas = {}
    for file in pathlib.Path(folder).rglob("*.json"):
        schema = json.loads(file.read_text())
        # One of the official schemas has lost the dot in its own id.
        uri = schema["$id"].rstrip("#").replace("commonjson", "common.json")
        schemas[uri] = {**schema, "$id": uri}
    # The corpus lacks PROJJSON's schema, and we write no PROJJSON.
    for version in ("0.4", "0.7"):
        schemas[f"https://proj.org/schemas/v{version}/projjson.schema.json"] = {"$schema": "http://json-schema.org/draft-07/schema#", "type": "object"}
    registry = referencing.Registry().with_resources((uri, referencing.Resource.from_contents(each)) for uri, each in schemas.items())
    times = jsonschema.FormatChecker(["date-time"])
    return functools.cache(lambda uri: jsonschema.Draft7Validator(schemas[uri], registry=registry, format_checker=times))


def core_schema(kind):
    return f"https://schemas.stacspec.org/v1.1.0/{kind}-spec/json-schema/{kind}.json"
