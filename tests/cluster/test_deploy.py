"""The deployment files: the Slurm script is run, and the rest are held to their schemas and the program's options."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BINARY, ENVIRONMENT, eventually, gallery, run
from machines import DEPLOY

TOOLS = Path(sys.executable).parent


@pytest.mark.parametrize(
    ("name", "validator"),
    [
        ("compose.yaml", ["check-jsonschema", "--builtin-schema", "vendor.compose-spec"]),
        ("cluster/compose.yaml", ["check-jsonschema", "--builtin-schema", "vendor.compose-spec"]),
        ("cluster/kubernetes.yaml", ["kubernetes-validate", "--strict"]),
    ],
)
def test_a_manifest_fits_its_schema_and_sets_only_real_variables(name, validator):
    subprocess.run([TOOLS / validator[0], *validator[1:], DEPLOY / name], check=True)
    used, known = (
        set(re.findall(r"WORLDWELL_\w+", text)) for text in ((DEPLOY / name).read_text(), run("--help").stdout)
    )
    assert used
    assert used <= known


def test_a_slurm_task_that_was_killed_finishes_when_it_runs_again(tmp_path):
    def begin(task):
        command = [DEPLOY / "cluster/generate.sbatch", tmp_path / "spec.json", out, "60", "mesh.obj,mesh.glb"]
        variables = {"WORLDWELL": str(BINARY), "SLURM_ARRAY_TASK_ID": str(task), "SLURM_CPUS_PER_TASK": "2"}
        return subprocess.Popen(command, env=ENVIRONMENT | variables, stdout=subprocess.DEVNULL)

    def finished():
        folders = [folder for folder in out.glob("*") if not folder.name.startswith(".")]
        for folder in folders:
            assert sorted(path.name for path in folder.iterdir()) == ["mesh.glb", "mesh.obj", "world.json"]
        return {int(folder.name): (folder / "mesh.obj").stat().st_mtime_ns for folder in folders}

    out = tmp_path / "some worlds"
    (tmp_path / "spec.json").write_text(json.dumps(gallery(None)))
    task = begin(1)
    eventually(lambda: len(finished()) >= 3)
    task.kill()
    task.wait()
    before = finished()
    for draft in ".119.0a1b2c", ".120.0a1b2c":
        (out / draft).mkdir()

    assert begin(1).wait() == 0
    assert sorted(finished()) == list(range(60, 120))
    assert before.items() <= finished().items()
    assert [path.name for path in out.glob(".*")] == [".120.0a1b2c"]
