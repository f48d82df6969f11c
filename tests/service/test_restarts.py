"""Starting, stopping, being killed, and running out of disk."""

import resource

from harness import WAIT, finish, gallery, long_gallery, run, slow


def test_the_cache_survives_a_kill(start):
    path = "/v1/generate/mesh.glb?kind=tunnel&difficulty=2&seed=7"
    server = start()
    before = server.get(path)
    server.kill()
    after = start(workers=0).get(path)
    assert (after.status, after.headers["Worldwell-Cache"]) == (200, "hit")
    assert (after.headers["ETag"], after.body) == (before.headers["ETag"], before.body)


def test_accepted_jobs_survive_a_kill(start):
    server = start(workers=1)
    running = server.start_running(slow(1))
    queued = server.post("/v1/jobs", gallery(1)).json(202)
    server.kill()
    server = start()
    assert server.get(queued["links"]["self"], WAIT).json()["state"] == "succeeded"
    assert any(event["state"] == "running" for event in server.events(running))


def test_stopping_answers_those_who_wait_and_keeps_their_jobs(start):
    server = start(workers=1)
    job = server.start_running(slow(1))
    events = server.events(job)
    next(events)
    download = server.begin("POST", "/v1/generate/mesh.glb", gallery(1))
    poll = server.begin("POST", "/v1/jobs", gallery(2), WAIT)
    server.await_jobs(3)
    server.stop()
    finish(download).problem(503)
    assert finish(poll).json(202)["state"] == "queued"
    assert {event["state"] for event in events} <= {"running", "queued"}
    assert [job["state"] for job in start(workers=0).await_jobs(3)] == ["queued"] * 3


def test_stopping_does_not_wait_for_a_stalled_download(start):
    server = start()
    download = server.begin("GET", server.make(long_gallery(1))["files"]["mesh.obj"])
    with download.getresponse() as response:
        assert response.status == 200
        server.stop()
    download.close()


def test_a_full_disk_fails_the_job_and_leaves_the_cache_readable(start):
    server = start()
    files = server.make(gallery(1))["files"]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (3 << 20, 3 << 20))
    assert "database" in server.post("/v1/generate/mesh.glb", long_gallery(1)).problem(503)["detail"]
    assert len(server.get("/v1/worlds").json()["worlds"]) == 1
    assert server.get(files["mesh.glb"]).status == 200


def test_a_server_that_cannot_start_says_why(start, tmp_path):
    server = start()
    notes = tmp_path / "notes.txt"
    notes.write_text("not a database\n" * 100)
    for listen, database, reason in [
        ("127.0.0.1:0", server.database, "another server is using it"),
        (f"127.0.0.1:{server.port}", tmp_path / "other.db", "already in use"),
        ("8080", tmp_path / "other.db", "such as 127.0.0.1:8080"),
        ("127.0.0.1:0", tmp_path / "missing/worldwell.db", "No such file"),
        ("127.0.0.1:0", notes, "not a database"),
    ]:
        result = run("serve", "--listen", listen, "--db", database)
        assert result.returncode == 1
        assert reason in result.stderr
    assert notes.read_text() == "not a database\n" * 100
