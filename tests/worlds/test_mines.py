import json

import pytest

from program import Refused, generate

GRID = {"kind": "tunnel", "seed": 4, "grid": {"rows": 3, "columns": 4, "spacing": 24}, "radius": 2}


def world_of(spec, folder):
    return json.loads((generate(spec, folder, "world.json") / "world.json").read_text())


def test_a_grid_is_numbered_row_by_row_and_grows_nothing(tmp_path):
    world = world_of(GRID | {"difficulty": 10}, tmp_path)
    assert world["graph"]["nodes"] == [[24 * column, 24 * row, 0] for row in range(3) for column in range(4)]
    assert (len(world["graph"]["edges"]), world["metrics"]["loops"], world["cave_ins"]) == (17, 6, [])
    assert (world["resolved"]["start"], world["resolved"]["goal"]) == (0, 11)


@pytest.mark.parametrize("mode", ["remove", "block"])
@pytest.mark.parametrize("count", [1, 6, 9, 14])
def test_cave_ins_account_for_every_passage_and_keep_the_specs_numbers(tmp_path, mode, count):
    world = world_of(GRID | {"cave_ins": {"count": count, "mode": mode}, "start": 7, "goal": 9}, tmp_path)
    numbers = world["node_numbers"]
    standing = [[numbers[edge["from"]], numbers[edge["to"]]] for edge in world["graph"]["edges"]]
    fallen = [fall["nodes"] for fall in world["cave_ins"]]
    passages = [[i, i + 1] for i in range(12) if i % 4 < 3] + [[i, i + 4] for i in range(8)]

    assert len(fallen) == count
    assert sorted(standing + fallen + world["dropped"]["passages"]) == sorted(passages)
    assert sorted(numbers + world["dropped"]["nodes"]) == list(range(12))
    assert bool(world["dropped"]["nodes"]) == (count > 6)
    assert world["graph"]["nodes"] == [[24 * (number % 4), 24 * (number // 4), 0] for number in numbers]
    assert (world["missions"][0]["start"][:2], world["missions"][0]["goal"][:2]) == ([72, 24], [24, 48])
    open_length = sum(tunnel["length"] for tunnel in world["tunnels"])
    assert (open_length > world["metrics"]["length"] + 10) == (mode == "block")


def test_the_surface_never_changes_a_mines_graph_or_what_is_in_it(tmp_path):
    spec = GRID | {"cave_ins": {"count": 3, "mode": "block"}, "chambers": {"count": 1}, "rocks": {"count": 9}}
    first = world_of(spec, tmp_path)
    for change in {"surface_seed": 9}, {"mesher": "poisson"}:
        other = world_of(spec | change, tmp_path)
        assert other["metrics"]["triangles"] != first["metrics"]["triangles"]
        assert all(other[name] == first[name] for name in ("graph", "cave_ins", "chambers", "rocks"))
    other = world_of(spec | {"radius": [2.5, 3], "roughness": 0.4}, tmp_path)
    assert (other["graph"], other["cave_ins"]) == (first["graph"], first["cave_ins"])


def test_a_passage_too_short_to_part_its_ends_never_falls(tmp_path):
    spec = {"nodes": [[0, 0, 0], [30, 0, 0], [33, 0, 0], [60, 0, 0]], "tunnels": [[0, 1, 2, 3]], "radius": 3, "goal": 1}
    for seed in range(4):
        assert world_of(spec | {"cave_ins": {"count": 1}, "seed": seed}, tmp_path)["cave_ins"][0]["nodes"] == [2, 3]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"cave_ins": {"count": 13}}, "/cave_ins/count: at most 12 passages .* from node 0 to node 11"),
        ({"chambers": {"count": 9}}, "/chambers/count: only 8 of 9 chambers"),
        ({"chambers": {"count": 1, "radius": 2}}, "/chambers/radius: must be above"),
        ({"rocks": {"count": 5000}}, r"/rocks/count: only \d+ of 5000"),
        ({"rocks": {"count": 1}, "floor": False}, "/rocks/count: rocks need a floor"),
        ({"rocks": {"count": 1, "radius": 0.2}, "resolution": 0.5}, "/rocks/radius: a resolution of 0.5"),
        ({"grid": {"spacing": 5}}, "/grid/spacing: 5 m leaves no pillars"),
        ({"grid": {"rows": 1, "columns": 1}}, "/grid/rows: rows times columns is 1"),
        ({"grid": {"rows": 100, "columns": 100}}, "/grid/rows: the mine would be 495.0 km long"),
        ({"nodes": [[0, 0, 0]]}, "/grid: draws the nodes"),
        ({"mesher": "poisson", "resolution": 0.05, "radius": 3}, "/mesher: the solve would have"),
    ],
)
def test_what_cannot_be_had_names_the_field(tmp_path, change, words):
    with pytest.raises(Refused, match=words):
        generate(GRID | change, tmp_path)
