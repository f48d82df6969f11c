"""A spec that a release built gives the same world for good."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from library import fields_of, kind_schemas
from recorded_worlds import FOLDER, THREADS, add_members, build, describe, differences, read

RECORDINGS = {path.stem: read(path) for path in sorted(FOLDER.glob("*.jsonl"))}
CASES = [
    pytest.param(members[line["world"]["kind"]], line, id=f"{line['world']['kind']}-{name}-line-{number}")
    for name, (members, lines) in RECORDINGS.items()
    for number, line in enumerate(lines, 2)
]
NEVER_BUILT = {"rooms[].items[].type=victim"}  # it is refused, with the advice to use `victims`


@pytest.fixture(scope="module")
def builds(request):
    """Builds the worlds of the selected tests ahead of them, on every core."""
    lines = [item.callspec.params["line"] for item in request.session.items if "builds" in item.fixturenames]
    pool = ThreadPoolExecutor(THREADS)
    yield {line["world"]["id"]: pool.submit(build, line["given"]) for line in lines}
    pool.shutdown(cancel_futures=True)


@pytest.mark.parametrize(("members", "line"), CASES)
def test_a_released_spec_gives_the_same_world(builds, members, line):
    changed = differences(line["world"], describe(*builds[line["world"]["id"]].result(), members))
    assert not changed, f"{line['given']} gives another world; new behaviour must be asked for by a new field"


def values_at(value, steps):
    """Follows a path whose steps are names, "[]" for every item or "*" for every entry."""
    if not steps:
        return [value]
    if isinstance(value, list):
        inner = value if steps[0] == "[]" else []
    elif isinstance(value, dict):
        inner = [member for name, member in value.items() if steps[0] in (name, "*")]
    else:
        inner = []
    return [found for member in inner for found in values_at(member, steps[1:])]


@pytest.mark.parametrize("schema", kind_schemas(), ids=lambda schema: schema["title"])
def test_every_field_and_choice_is_in_a_recorded_spec(schema):
    lines = [line for _, lines in RECORDINGS.values() for line in lines]
    specs = [line["given"] for line in lines if line["world"]["kind"] == schema["title"]]
    missing = []
    for path, field, _ in fields_of(schema):
        given = values_at(specs, ["[]", *path.replace("[]", ".[]").split(".")])
        missing += [f"{path}={choice}" for choice in field.get("enum", []) if choice not in given]
        missing += [] if given else [path]
    assert not set(missing) - NEVER_BUILT, "record worlds that use these, with `make record SPECS=NAME.jsonl`"


@pytest.mark.parametrize(
    ("change", "changed"),
    [
        (lambda world: world["missions"][0].update(speed=1), []),
        (lambda world: world.update(objects=[]), []),
        (lambda world: world["warnings"].insert(0, "Another warning."), []),
        (lambda world: world["warnings"].clear(), ["warnings"]),
        (lambda world: world["missions"][0].pop("yaw"), ["missions"]),
        (lambda world: world["missions"][0]["route"][0].__setitem__(0, 1.001), ["missions"]),
        (lambda world: world.pop("missions"), ["missions"]),
        (lambda world: world.update(id="another"), ["id"]),
    ],
)
def test_a_world_may_gain_members_and_warnings_and_nothing_else(change, changed):
    world = {"id": "one", "kind": "cave", "warnings": ["A warning."], "missions": [{"yaw": 0, "route": [[1, 2, 3]]}]}
    members = {}
    add_members(world, members)
    recorded = describe(world, {}, members)
    change(world)
    assert differences(recorded, describe(world, {}, members)) == changed
