"""HTTP itself: framing, limits, and many connections."""

import json
import resource

import pytest

from harness import WAIT, Reply, finish, gallery, long_gallery, slow

MEBIBYTE = 1 << 20
POST = b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\n"


def test_one_connection_carries_every_sort_of_reply(server):
    job = server.post("/v1/jobs", long_gallery(1), WAIT).json()
    mesh = f"{job['links']['world']}/files/mesh.glb"
    connection = server.connect()
    for method, path, body, headers, status in [
        ("GET", "/healthz", None, {}, 200),
        ("GET", "/nothing", None, {}, 404),
        ("POST", "/v1/generate/world.json", json.dumps(gallery(1)), {}, 200),
        ("HEAD", mesh, None, {}, 200),
        ("GET", mesh, None, {"If-None-Match": "*"}, 304),
        ("GET", mesh, None, {}, 200),
        ("GET", job["links"]["events"], None, {}, 200),
        ("HEAD", job["links"]["events"], None, {}, 200),
        ("PUT", f"{job['links']['world']}/pin", None, {}, 204),
        ("GET", "/readyz", None, {}, 200),
    ]:
        connection.request(method, path, body, headers)
        assert Reply.of(connection.getresponse()).status == status
        assert connection.sock, f"{method} {path} closed the connection"
    connection.close()


def test_a_wrong_method_is_told_the_right_ones(server):
    reply = server.request("PUT", "/v1/jobs")
    reply.problem(405)
    assert reply.headers["Allow"] == "GET, HEAD, POST"


@pytest.mark.parametrize("path", ["/v1", "/v1/job", "/v1/generate", "/healthz/x", "/a" * 20])
def test_an_unknown_route_points_to_the_description(server, path):
    assert "/openapi.json" in server.get(path).problem(404)["detail"]


@pytest.mark.parametrize("path", ["/v1%2Fkinds", "/healthz%00x", "/v1/generate/mesh.glb?kind=tunnel%00x"])
def test_an_encoded_slash_or_zero_is_refused(server, path):
    server.get(path).problem(400)


def test_too_many_parameters_are_refused(server):
    assert "128" in server.get("/v1/generate/mesh.glb?" + "a&" * 129).problem(400)["detail"]


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_may_be_a_mebibyte_and_no_more(server, chunked):
    def post(size):
        body = json.dumps(gallery(2)).encode().ljust(size)
        return server.post("/v1/jobs", iter([body[:10], body[10:]]) if chunked else body, WAIT)

    assert post(MEBIBYTE).status == 200
    post(MEBIBYTE + 1).problem(413)
    post(8 * MEBIBYTE).problem(413)


@pytest.mark.parametrize(
    "headers", [b"Content-Length: 99999999999", b"Content-Length: 2000000\r\nExpect: 100-continue"]
)
def test_a_large_body_is_refused_before_it_is_sent(server, headers):
    assert server.raw(POST + headers + b"\r\n\r\n").startswith(b"HTTP/1.1 413")


def test_an_endless_body_is_cut_off(server):
    with pytest.raises(ConnectionError):
        server.post("/v1/jobs", (b" " * MEBIBYTE for _ in range(256)))


@pytest.mark.parametrize(
    "headers",
    [
        b"Content-Length: 0\r\nContent-Length: 5",
        b"Content-Length: 5\r\nTransfer-Encoding: chunked",
        b"Transfer-Encoding: gzip, chunked",
    ],
)
def test_a_body_with_an_unclear_end_is_refused_and_ends_the_connection(server, headers):
    answer = server.raw(POST + headers + b"\r\n\r\n0\r\n\r\nGET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
    assert answer.startswith(b"HTTP/1.1 400")
    assert answer.count(b"HTTP/1.1 ") == 1


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [("[" + "{}," * 349_000 + "{}]", 413, "arrays and objects"), ("[" * 100_000, 400, "nesting")],
    ids=["wide", "deep"],
)
def test_json_that_is_costly_to_parse_is_refused(server, body, status, cause):
    assert cause in server.post("/v1/jobs", body).problem(status)["detail"]
    assert server.get("/readyz").status == 200


def test_over_a_thousand_waiting_clients_hold_nobody_up(start):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, hard))  # the usual soft limit, for the server to inherit
    server = start(workers=0)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 65536), hard))
    path = server.post("/v1/jobs", gallery(1)).headers["Location"]
    waiters = [server.begin("GET", path, None, WAIT) for _ in range(1100)]
    assert server.get("/readyz").status == 200
    server.delete(path)
    assert {finish(waiter).json()["state"] for waiter in waiters} == {"cancelled"}


def test_a_client_that_stops_waiting_is_not_logged_as_a_failure(start):
    server = start(workers=1)
    for seed in 1, 2:
        server.post("/v1/jobs", slow(seed))
    waiting = server.begin("POST", "/v1/generate/mesh.glb", slow(3))
    server.await_jobs(3)
    waiting.close()
    server.await_log('"path":"/v1/generate/mesh.glb"')
    assert '"path":"/v1/generate/mesh.glb","status":0,' in server.log.read_text()


def test_clients_that_leave_do_no_harm(server):
    mesh = server.make(long_gallery(1))["files"]["mesh.glb"]
    for seed in range(10, 20):
        server.begin("POST", "/v1/generate/mesh.obj", gallery(seed)).close()
        download = server.begin("GET", mesh)
        with download.getresponse() as response:
            assert response.read(4) == b"glTF"
        download.close()
    assert server.get(mesh).status == 200
