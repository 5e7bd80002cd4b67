"""Holds requests and replies against GitHub's published OpenAPI and GraphQL schemas."""

import json
from functools import cache
from pathlib import Path

import graphql
import jsonschema
import pytest

_OCTOKIT = Path(__file__).parents[2] / "node_modules" / "@octokit"


def published(path):
    """The text of a file in one of the @octokit packages. Without them the test is skipped."""
    if not (_OCTOKIT / path).exists():
        pytest.skip("GitHub's schemas and examples are not installed: run `npm install`")
    return (_OCTOKIT / path).read_text(encoding="utf-8")


def check(request):
    """Raise unless GitHub would accept this request, and could have sent this reply."""
    if request.path == "/graphql":
        _check_graphql(request)
    elif not request.path.startswith(("/storage/", "/raw/")):
        _check_rest(request)


def _allow_null(schema):
    """OpenAPI 3.0 has `nullable` where JSON Schema has a type."""
    if schema.get("nullable") is True:
        return {"anyOf": [{"type": "null"}, {**schema, "nullable": False}]}
    return schema


@cache
def _openapi():
    return json.loads(published("openapi/generated/api.github.com.json"), object_hook=_allow_null)


@cache
def _graphql_schema():
    return graphql.build_schema(published("graphql-schema/schema.graphql"), assume_valid=True)


def _resolved(item):
    if "$ref" not in item:
        return item
    _, components, section, name = item["$ref"].split("/")
    return _openapi()[components][section][name]


def _validate(value, schema):
    jsonschema.Draft4Validator(
        {"components": _openapi()["components"], "allOf": [schema]}
    ).validate(value)


def _check_rest(request):
    assert request.template, f"the fake has no route for {request}"
    operation = _openapi()["paths"][request.template][request.verb.lower()]
    parameters = {p["name"]: p["schema"] for p in map(_resolved, operation.get("parameters", ()))}
    for name, value in request.query.items():
        _validate(int(value) if value.isdecimal() else value, parameters[name])
    if request.body is not None:
        _validate(request.body, operation["requestBody"]["content"]["application/json"]["schema"])
    reply = request.reply
    if reply.status < 400:
        content = _resolved(operation["responses"][str(reply.status)]).get("content")
        if content:
            _validate(reply.body, content["application/json"]["schema"])
        else:
            assert reply.body is None


def _check_graphql(request):
    """Run the query on the real schema over the reply, which must come out unchanged."""
    schema, document = _graphql_schema(), graphql.parse(request.body["query"])
    assert graphql.validate(schema, document) == []
    if "errors" in request.reply.body:
        return
    data = request.reply.body["data"]

    def type_of(value, info, abstract):
        if abstract.name == "Actor":
            return value.get("__typename", "User")
        if abstract.name == "GitObject":
            return "Blob"
        return (value.get("id") or request.body["variables"]["id"]).partition("_")[0]

    result = graphql.execute_sync(
        schema, document, data, variable_values=request.body["variables"], type_resolver=type_of
    )
    assert (result.errors, result.data) == (None, data)
