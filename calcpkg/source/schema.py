"""The JSON Schemas of calc and package files, for editors and for validation."""

import json
from functools import cache
from typing import Any, Literal

from calcpkg.resources import SCHEMAS

Schema = dict[str, Any]
Kind = Literal["calc", "package"]


def calc_schema() -> Schema:
    """The self-contained schema of a calc file, with a description on every key."""
    schema = _load("calc")
    _describe(schema, schema["$defs"])
    return schema


def package_schema() -> Schema:
    """The self-contained schema of `package.yaml`."""
    schema = _load("package")
    for key in schema["properties"].values():
        key["$ref"] = key["$ref"].removeprefix("calc.schema.json")
    return schema | {"$defs": calc_schema()["$defs"]}


@cache
def linked_schema(kind: Kind) -> Schema:
    """A schema with each `$ref` replaced by its target, which validates several times as fast.

    Sections hold sections, so the result has a loop and cannot be printed.
    """
    schema = calc_schema() if kind == "calc" else package_schema()
    definitions = schema.pop("$defs")
    del schema["$schema"]
    for part in [part for top in (schema, *definitions.values()) for part in _parts(top)]:
        while "$ref" in part:
            part.update(_target(part.pop("$ref"), definitions) | part)
    return schema


def _load(kind: Kind) -> Schema:
    schema: Schema = json.loads((SCHEMAS / f"{kind}.schema.json").read_bytes())
    return schema


def _target(reference: str, definitions: Schema) -> Schema:
    target: Schema = definitions[reference.rpartition("/")[2]]
    return target


def _parts(schema: Schema) -> list[Schema]:
    inner = [schema.get("items"), schema.get("additionalProperties")]
    inner += schema.get("properties", {}).values()
    return [schema, *(part for each in inner if isinstance(each, dict) for part in _parts(each))]


def _describe(schema: Schema, definitions: Schema) -> None:
    # Shared keys are described once in the file, but not every editor follows a `$ref` for that.
    for top in (schema, *definitions.values()):
        for part in _parts(top):
            if "$ref" in part and "description" not in part:
                part["description"] = _target(part["$ref"], definitions)["description"]
