import json

import pytest

from program import ROOT, generate

EXAMPLES = sorted((ROOT / "docs" / "examples").glob("*.json"))
FILES = ["world.json", "mesh.glb", "preview.png"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_bytes_are_equal_for_any_threads_and_instruction_set(tmp_path, example):
    spec, runs = json.loads(example.read_text()), []
    for threads, isa in (1, "baseline"), (2, "avx2"), (7, "avx512"):
        folder = generate(spec, tmp_path / isa, ",".join(FILES), threads, isa)
        runs.append([(folder / name).read_bytes() for name in FILES])
    assert runs[0] == runs[1] == runs[2]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_spec_in_a_world_gives_that_world_again(tmp_path, example):
    first = (generate(json.loads(example.read_text()), tmp_path / "first", "world.json") / "world.json").read_text()
    again = (generate(json.loads(first)["spec"], tmp_path / "again", "world.json") / "world.json").read_text()
    assert first == again
