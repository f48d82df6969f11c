"""What the service says about itself is true."""

import json

import pytest
from jsonschema import Draft202012Validator

from harness import ROOT, WAIT, gallery


@pytest.fixture(scope="module")
def openapi(server):
    return server.get("/openapi.json").json()


def check(openapi, name, value):
    Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": openapi["components"]}).validate(value)


def test_every_link_of_the_index_works(server):
    for url in server.get("/").json()["links"].values():
        assert server.get(url).status == 200


def test_every_example_is_listed_fits_its_schema_and_generates(server, openapi):
    listed = {}
    for kind in server.get("/v1/kinds").json()["kinds"]:
        check(openapi, "Kind", kind)
        Draft202012Validator.check_schema(kind["schema"])
        for name, example in kind["examples"].items():
            Draft202012Validator(kind["schema"]).validate(example)
            assert server.make(example)["files"].keys() <= {file["name"] for file in kind["files"]}
            listed[f"{kind['name']}-{name}"] = example
    assert listed == {path.stem: json.loads(path.read_text()) for path in (ROOT / "docs/examples").glob("*.json")}


def test_the_listed_rooms_are_those_that_buildings_use(server):
    built_in = {kind["name"]: kind["built_in"] for kind in server.get("/v1/kinds").json()["kinds"]}
    sizes = {room["name"]: sorted(room["size"]) for room in built_in["indoor"]["rooms"]}
    rooms = server.get("/v1/generate/world.json?kind=indoor&seed=1").json()["rooms"]
    assert rooms
    assert [sizes[room["name"]] for room in rooms] == [sorted(room["size"]) for room in rooms]
    assert built_in["tunnel"] == {}


def test_replies_fit_their_description(server, openapi):
    job = server.post("/v1/jobs", gallery(1), WAIT).json()
    check(openapi, "Job", job)
    check(openapi, "World", server.get(job["links"]["world"]).json())
    check(openapi, "World", server.get("/v1/worlds").json()["worlds"][0])
    check(openapi, "Batch", server.batch(gallery(1), 1, radius=[2]))
    check(openapi, "Problem", server.post("/v1/jobs", gallery(-1)).problem(422))


def test_every_reference_resolves(openapi):
    def references(node):
        if isinstance(node, dict):
            yield from [node["$ref"]] if "$ref" in node else references(list(node.values()))
        elif isinstance(node, list):
            for item in node:
                yield from references(item)

    for reference in references(openapi):
        _, root, group, name = reference.split("/")
        assert name in openapi[root][group]
