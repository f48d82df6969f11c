"""`worldwell generate`, and the program as a whole."""

import json
import os
import pty
import re
import resource
import signal
import subprocess

import pytest

from harness import BINARY, ENVIRONMENT, PATIENCE, PRELOAD, ROOT, gallery, long_gallery, run, slow

LISTING = ROOT / "docs/examples/tunnel-first-listing.json"


def generate(spec, *arguments, **options):
    return run("generate", "-", *arguments, input=json.dumps(spec), **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("spec", "threads"),
    [
        pytest.param(json.loads(LISTING.read_text()), 1, marks=pytest.mark.repetitive),
        pytest.param(json.loads(LISTING.read_text()), 3, marks=pytest.mark.repetitive),
        (gallery(1, nodes=[[0, 0, 0], [80, 0, 0]], radius=3, resolution=0.5), 3),
    ],
)
def test_every_file_equals_the_servers(server, tmp_path, spec, threads):
    files = server.make(spec)["files"]
    result = generate(spec, "--out", tmp_path, "--files", ",".join(files), "--threads", threads)
    assert result.returncode == 0, result.stderr
    assert contents(tmp_path) == {name: server.get(url).body for name, url in files.items()}


def test_the_usual_files_are_written_and_a_drawn_seed_is_reported(tmp_path):
    folder = tmp_path / "new" / "a world"
    result = generate(gallery(None), "--out", folder)
    assert (result.returncode, result.stderr) == (0, "")
    assert contents(folder).keys() == {"world.json", "preview.png", "mesh.glb"}
    document = json.loads((folder / "world.json").read_text())
    assert result.stdout == f"{document['id']}\t{document['spec']['seed']}\t{folder}\n"


def test_seeds_include_both_ends_and_equal_single_runs(tmp_path):
    assert generate(gallery(99), "--out", tmp_path / "many", "--seeds", "3..6", "--threads", 2).returncode == 0
    assert sorted(path.name for path in (tmp_path / "many").iterdir()) == ["3", "4", "5", "6"]
    assert generate(gallery(99), "--out", tmp_path / "one", "--seed", 6).returncode == 0
    assert contents(tmp_path / "one") == contents(tmp_path / "many/6") != contents(tmp_path / "many/5")


def test_finished_seeds_are_skipped_and_no_others(tmp_path):
    def stamps(spec, seeds, files):
        result = generate(spec, "--out", tmp_path, "--seeds", seeds, "--files", files)
        assert result.returncode == 0, result.stderr
        return {str(path.relative_to(tmp_path)): path.stat().st_mtime_ns for path in tmp_path.glob("*/*")}

    def changed(before, after):
        return sorted(name for name in after if before.get(name) != after[name])

    first = stamps(gallery(0), "0..1", "world.json,mesh.obj")
    (tmp_path / "1/mesh.obj").unlink()
    second = stamps(gallery(0), "0..2", "world.json,mesh.obj")
    assert changed(first, second) == ["1/mesh.obj", "1/world.json", "2/mesh.obj", "2/world.json"]

    # Another spec leaves the first one's mesh behind, which must not pass for its own.
    third = stamps(gallery(0, radius=2), "0..0", "world.json")
    assert changed(second, third) == ["0/world.json"]
    assert "0/mesh.obj" in changed(third, stamps(gallery(0, radius=2), "0..0", "world.json,mesh.obj"))


@pytest.mark.parametrize("variables", [{}, pytest.param(PRELOAD, marks=pytest.mark.injected, id="no attributes")])
@pytest.mark.parametrize("name", ["world.json", "mesh.glb", "mesh.obj"])
def test_a_truncated_file_is_written_again(tmp_path, name, variables):
    def stamps():
        arguments = "--out", tmp_path, "--seeds", "0..1", "--files", "world.json,mesh.glb,mesh.obj"
        assert generate(gallery(0), *arguments, variables=variables).returncode == 0
        return [(tmp_path / seed / name).stat().st_mtime_ns for seed in "01"]

    before, path = stamps(), tmp_path / "1" / name
    whole = path.read_bytes()
    os.truncate(path, len(whole) - 10)
    os.utime(path, ns=(before[1], before[1]))
    assert stamps()[0] == before[0]
    assert path.read_bytes() == whole


def test_a_seeds_folder_appears_whole_or_not_at_all(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

    result = generate(long_gallery(1), "--out", tmp_path, "--seeds", "0..1", preexec_fn=limit)
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "too large" in result.stderr


def test_a_bad_request_names_each_fault_and_writes_nothing(tmp_path):
    result = generate({"kind": "tunnel", "difficulty": 11, "ra\ndius": 3}, "--out", tmp_path / "out", "--seeds", "0..9")
    assert result.returncode == 1
    assert "/difficulty" in result.stderr
    assert [line[:11] for line in result.stderr.splitlines()] == ["worldwell: "] * 2
    assert "mesh.gltf" in generate(gallery(1), "--out", tmp_path / "out", "--files", "mesh.glb,mesh.gltf").stderr
    assert "No such file" in run("generate", tmp_path / "missing.json", "--out", tmp_path / "out").stderr
    assert "line 1" in run("generate", "-", "--out", tmp_path / "out", input="{,}").stderr
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_no_partial_file(tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    result = generate(gallery(1), "--out", tmp_path, "--files", "mesh.glb", preexec_fn=limit_file_size)
    assert result.returncode == 1
    assert "File too large" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("spec", "status"), [(long_gallery(1), 0), (slow(1), -signal.SIGINT)], ids=["done", "stopped"])
def test_a_terminal_shows_progress_and_is_left_clean(tmp_path, spec, status):
    (tmp_path / "spec.json").write_text(json.dumps(spec))
    screen, terminal = pty.openpty()
    command = [BINARY, "generate", tmp_path / "spec.json", "--out", tmp_path / "out"]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=terminal, env=ENVIRONMENT | {"TERM": "xterm"}
    ) as child:
        shown = os.read(screen, 4096)
        if status:
            child.send_signal(signal.SIGINT)
        assert child.wait(PATIENCE) == status
    os.write(terminal, b"$")
    while not shown.endswith(b"$"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"% " in shown
    assert shown.endswith(b"\r\x1b[K$")
    assert (tmp_path / "out").exists() == (status == 0)


def test_version_help_and_misuse():
    assert run("--version").stdout.startswith("worldwell 0.")
    assert "WORLDWELL_LISTEN" in run("serve", "--help").stdout
    misuse = run("serve", "--colour", "red")
    assert (misuse.returncode, misuse.stdout) == (2, "")
    assert "--colour" in misuse.stderr


def test_words_set_the_fields_of_a_spec(tmp_path):
    def spec_of(*words):
        result = run("generate", *words, "--out", "seed=9", "--files", "world.json", cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        return json.loads((tmp_path / "seed=9/world.json").read_text())["spec"]

    alone = spec_of("kind=indoor", "size=4,5", "robot.radius=0.2", "seed=3")
    assert (alone["size"], alone["robot"]["radius"], alone["seed"]) == ([4, 5], 0.2, 3)

    # A file with such a name is still the spec, but a folder is not.
    (tmp_path / "seed=1").write_text(json.dumps(alone))
    assert spec_of("seed=1") == alone
    assert spec_of("seed=9", "seed=1", "size=[5,4]") == alone | {"seed": 9, "size": [5, 4]}


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["kind=cave", "dificulty=3"], 1, 'did you mean "difficulty"?'),
        (["kind=cave", "seed=1", "--seeds", "1..2"], 1, "/seed: is set twice"),
        ([f"a{number}=1" for number in range(128)], 2, "at most 127"),
    ],
)
def test_a_wrong_word_is_refused_once(tmp_path, words, status, message):
    result = run("generate", *words, "--out", tmp_path)
    assert (result.returncode, result.stderr.count(message), list(tmp_path.iterdir())) == (status, 1, [])


@pytest.mark.parametrize("seeds", [[], ["--seeds", "1..1"]])
def test_a_folder_name_that_is_too_long_is_reported(tmp_path, seeds):
    result = generate(gallery(1), "--out", "a" * 4200, *seeds, cwd=tmp_path)
    assert result.returncode == 1
    assert "cannot write to aaa" in result.stderr


def test_a_kind_stands_for_a_spec_unless_a_file_has_its_name(tmp_path):
    def spec_of(*words):
        result = run("generate", *words, "-o", "indoor", "--files", "world.json", cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        return json.loads((tmp_path / "indoor/world.json").read_text())["spec"]

    for words in (
        ("robot=spot", "robot.radius=0.3"),
        ("robot.radius=0.3", "robot=spot"),
    ):  # the folder exists the second time
        spec = spec_of("indoor", "extent=12,15", *words)
        assert (spec["extent"], spec["robot"]["preset"], spec["robot"]["radius"]) == ([12, 15], "spot", 0.3)
    (tmp_path / "cave").write_text(json.dumps(gallery(1, robot="go2")))
    spec = spec_of("cave", "robot.height=0.5")
    assert (spec["kind"], spec["robot"]["preset"], spec["robot"]["height"]) == ("tunnel", "go2", 0.5)
    assert "use tunnel" in run("generate", "mine", "-o", "out", cwd=tmp_path).stderr


def test_warnings_are_printed(tmp_path):
    result = run("generate", "indoor", "seed=1", "difficulty=8", "size=10,7", "-o", tmp_path)
    assert (result.returncode, result.stdout.count("\n")) == (0, 1)
    assert "seed 1: warning: The world measures 1.8" in result.stderr


def test_a_file_in_a_legacy_code_page_gets_the_way_forward(tmp_path):
    (tmp_path / "spec.json").write_bytes('{"kind": "indoor", "rooms": [{"name": "café"}]}'.encode("cp1252"))
    assert "iconv -f WINDOWS-1252" in run("generate", tmp_path / "spec.json", "-o", tmp_path).stderr


def test_fields_are_listed_and_searched():
    everything, found = run("fields").stdout, run("fields", "indoor", "DOOR").stdout
    assert re.findall(r"(?m)^(\w+): ", everything) == ["tunnel", "cave", "indoor", "terrain"]
    assert "  robot.preset: turtlebot3, jackal" in everything
    assert "  door_width: 0.6 to 2.6 m (default 0.94)\n" in found
    assert "  pieces[].doors[].side: east" in found
    assert "  hallways: " not in found
    for words, advice in (["mine"], "use tunnel"), (["cave", "zebra"], "leave the word out"):
        result = run("fields", *words)
        assert (result.returncode, advice in result.stderr) == (1, True)


def test_the_examples_in_the_help_run(tmp_path):
    text = run("help").stdout
    assert text == run("--help").stdout
    examples = re.findall(r"(?m)^  worldwell ((?:generate|fields) .*)", text)
    assert len(examples) >= 5
    for example in examples:
        assert run(*example.replace("0..9", "0..0").split(), cwd=tmp_path).returncode == 0, example


def test_port_replaces_the_port_to_listen_on_and_has_no_variable(start):
    server = start("--port", 0, variables={"WORLDWELL_LISTEN": "127.0.0.1:1", "WORLDWELL_PORT": "tcp://10.0.0.1:8080"})
    assert (server.port > 1, server.get("/healthz").status) == (True, 200)
