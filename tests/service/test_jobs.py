"""The queue: waiting, progress, sharing and cancelling."""

import pytest

from harness import NO_ID, WAIT, finish, gallery, long_gallery, slow


def test_a_job_is_accepted_then_succeeds_then_is_cached(server):
    accepted = server.post("/v1/jobs", gallery(1))
    job = accepted.json(202)
    assert accepted.headers["Location"] == f"/v1/jobs/{job['id']}"
    done = server.get(accepted.headers["Location"], WAIT).json()
    assert (done["state"], done["progress"], done["cached"], done["error"]) == ("succeeded", 1, False, None)
    assert all(done[time].endswith("Z") for time in ("created_at", "started_at", "finished_at"))
    again = server.post("/v1/jobs", gallery(1)).json(200)
    assert (again["state"], again["cached"], again["world"]) == ("succeeded", True, job["world"])


def test_a_wait_that_runs_out_returns_the_job_as_it_is(start):
    job = start(workers=0).post("/v1/jobs", gallery(1), {"Prefer": "wait=1"}).json(202)
    assert (job["state"], job["progress"], job["started_at"]) == ("queued", 0, None)


def test_events_follow_a_job_from_the_queue_to_its_end(start):
    server = start(workers=1)
    blocker = server.start_running(slow(1))
    stream = server.events(server.post("/v1/jobs", long_gallery(1)).json(202))
    assert next(stream)["state"] == "queued"
    server.delete(blocker["links"]["self"])
    events = list(stream)
    progress = [event["progress"] for event in events]
    assert progress == sorted(progress)
    assert any(event["state"] == "running" and 0 < event["progress"] < 1 for event in events)
    assert events[-1]["state"] == "succeeded"
    assert list(server.events(events[-1])) == events[-1:]


def test_cancelling_stops_the_run_and_frees_its_worker(start):
    server = start(workers=1)
    job = server.start_running(slow(1))
    waiter = server.begin("GET", job["links"]["self"], None, WAIT)
    for _ in range(2):
        assert server.delete(job["links"]["self"]).json()["state"] == "cancelled"
    assert finish(waiter).json()["state"] == "cancelled"
    server.make(gallery(1))
    server.get(job["links"]["world"]).problem(404)


def test_one_clients_cancel_does_not_take_a_shared_run_from_another(start):
    server = start(workers=1)
    blocker = server.start_running(slow(1))
    mine = server.post("/v1/jobs", gallery(1)).json(202)
    theirs = server.begin("POST", "/v1/generate/world.json", gallery(1))
    server.await_jobs(3)
    server.delete(mine["links"]["self"])
    server.delete(blocker["links"]["self"])
    assert finish(theirs).json()["id"] == mine["world"]
    assert server.get(mine["links"]["self"]).json()["state"] == "cancelled"


def test_a_download_whose_own_job_is_cancelled_is_told_so(start):
    server = start(workers=1)
    download = server.begin("POST", "/v1/generate/mesh.glb", slow(1))
    server.delete(server.await_jobs(1)[0]["links"]["self"])
    assert "cancelled" in finish(download).problem(409)["detail"]


def test_a_finished_job_cannot_be_cancelled(server):
    job = server.post("/v1/jobs", gallery(2), WAIT).json()
    assert "succeeded" in server.delete(job["links"]["self"]).problem(409)["detail"]


def test_jobs_are_listed_newest_first_by_page_and_state(start):
    server = start(workers=0)
    ids = [server.post("/v1/jobs", gallery(seed)).json(202)["id"] for seed in range(4)]
    server.delete(f"/v1/jobs/{ids[1]}")
    first = server.get("/v1/jobs?limit=2").json()
    second = server.get(f"/v1/jobs?limit=2&cursor={first['next']}").json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert second["next"] is None
    assert [job["id"] for job in server.get("/v1/jobs?state=cancelled").json()["jobs"]] == [ids[1]]
    assert "queued" in server.get("/v1/jobs?state=done").problem(400)["detail"]


@pytest.mark.parametrize("name", [NO_ID, "x'%20OR%20'1'='1", "%FF"])
def test_an_unknown_job_is_not_found(server, name):
    server.get(f"/v1/jobs/{name}").problem(404)
    server.get(f"/v1/jobs/{name}/events").problem(404)
    server.delete(f"/v1/jobs/{name}").problem(404)
