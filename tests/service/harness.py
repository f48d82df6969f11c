"""Starts the real binary and talks to it over loopback, with nothing between a test and the bytes."""

import http.client
import io
import json
import os
import re
import socket
import subprocess
import tarfile
import time
import zlib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("WORLDWELL_BINARY", ROOT / "build/worldwell")).resolve()
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("WORLDWELL_")}
PATIENCE = 120  # seconds before a hang counts as a failure; no test measures speed
WAIT = {"Prefer": f"wait={PATIENCE}"}
PRELOAD = {"LD_PRELOAD": str(BINARY.parent / "faults.so")}
ANN, BOB, ADMIN = ({"Authorization": f"Bearer {secret}"} for secret in "abr")  # see the fixture `tokens`
NO_ID = "00000000-0000-4000-8000-000000000000"


def gallery(seed, **fields):
    """A spec that takes a few milliseconds."""
    return {"kind": "tunnel", "seed": seed, "nodes": [[0, 0, 0], [20, 0, 0]], "tunnels": [{"nodes": [0, 1]}], **fields}


def long_gallery(seed):
    """A spec whose mesh fills many stored chunks."""
    return gallery(seed, nodes=[[0, 0, 0], [300, 0, 0]], radius=3, resolution=0.25)


def slow(seed):
    """A spec that is still running after many requests have been answered."""
    return gallery(seed, nodes=[[0, 0, 0], [3000, 0, 0]], radius=4, resolution=0.15)


# A file of a gallery that is still being derived after many requests have been answered.
SLOW_FILE = "scans.npz?file.count=1000000&file.beams=1&file.rings=32"

# A small terrain, and thresholds that leave it nowhere to start a mission. Only generating finds that out.
MEADOW = {"kind": "terrain", "samples": 65, "spacing": 1, "height_rms": 0.396, "thresholds": [0.5, 0.9]}
IMPASSABLE = [0.001, 0.002]


# One input past each limit, and the status that it gets.
OVERSIZED = {
    "body": (413, " " * (2 << 20)),
    "objects": (413, '{"tunnels": [' + "{}," * 340_000 + "{}]}"),
    "nesting": (400, '{"nodes": ' + "[" * 50_000),
    "nodes": (422, {"kind": "tunnel", "nodes": [[i, 0, 0] for i in range(30_000)], "tunnels": [[0, 1]]}),
    "drawn length": (422, {"nodes": [[i * 9e3, i % 2 * 9e3, 0] for i in range(10)], "tunnels": [list(range(10))]}),
    "grown length": (422, {"kind": "tunnel", "grown": {"count": 2000, "length": 1000}}),
    "grid": (422, {"kind": "tunnel", "grid": {"rows": 140, "columns": 140}}),
    "triangles": (422, {"kind": "tunnel", "difficulty": 10, "resolution": 0.05}),
    "symbols": (422, {"kind": "cave", "axiom": "Z", "rules": {"Z": "FZZZZZZZZZ"}, "iterations": 8}),
    "cells": (422, {"kind": "indoor", "size": [129, 129]}),
    "samples": (422, {"kind": "terrain", "samples": 8194}),
    "rays": (422, {"kind": "tunnel", "scans": {"count": 1_000_000, "rings": 256}}),
}


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def run(*arguments, variables=None, **options):
    """Runs the binary to its end."""
    command = [BINARY, *map(str, arguments)]
    environment = ENVIRONMENT | (variables or {})
    return subprocess.run(
        command, capture_output=True, text=True, env=environment, timeout=PATIENCE, check=False, **options
    )


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @classmethod
    def of(cls, response):
        return cls(response.status, response.headers, response.read())

    def json(self, status=200):
        assert self.status == status, self.body
        return json.loads(self.body)

    def problem(self, status):
        problem = self.json(status)
        assert self.headers["Content-Type"] == "application/problem+json"
        assert self.headers["Cache-Control"] == "no-store"
        assert problem["status"] == status
        assert problem["title"]
        assert problem["detail"]
        return problem


def members(archive):
    """A tar's files by name, in order."""
    with tarfile.open(fileobj=io.BytesIO(archive), mode="r:") as tar:
        files = [(member.name, tar.extractfile(member).read()) for member in tar]
    assert len(dict(files)) == len(files)
    return dict(files)


def psql(url, statement):
    command = ["psql", url, "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", "SET search_path = worldwell", "-c", statement]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def locate(database):
    """The file itself or, if WORLDWELL_TEST_DB names a PostgreSQL server, the database that stands in for it there."""
    url, name = os.environ.get("WORLDWELL_TEST_DB"), f"test_{zlib.crc32(bytes(database))}"
    if url and not psql(url, f"SELECT 1 FROM pg_database WHERE datname = '{name}'"):
        psql(url, f"CREATE DATABASE {name}")
    return f"{url.rpartition('/')[0]}/{name}" if url else database


class Server:
    def __init__(self, database, *arguments, workers=2, variables=None, url=None, **options):
        self.database, self.log = database, database.with_suffix(".log")
        variables = {"WORLDWELL_LISTEN": "127.0.0.1:0", "WORLDWELL_DRAIN_TIME": "0", **(variables or {})}
        arguments += () if workers is None else ("--workers", workers)
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [BINARY, "serve", "--db", url or locate(database), *map(str, arguments)],
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                env=ENVIRONMENT | variables,
                **options,
            )
        self.greeting = self.process.stdout.readline() + self.process.stdout.readline()
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)", self.greeting)[1])
        self.url = f"http://127.0.0.1:{self.port}"

    def stop(self):
        """Ends the server as a service manager would. A crash or a sanitizer's finding fails the test here."""
        if self.process.returncode is not None:
            return
        self.process.terminate()
        try:
            assert self.process.wait(PATIENCE) == 0, self.log.read_text()[-6000:]
        finally:
            self.kill()

    close = stop

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    @staticmethod
    def text(body):
        return json.dumps(body) if isinstance(body, dict) else body

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def begin(self, method, path, body=None, headers=None):
        """Sends a request, and leaves its reply for `finish`."""
        connection = self.connect()
        connection.request(method, path, self.text(body), headers or {})
        return connection

    def request(self, method, path, body=None, headers=None):
        return finish(self.begin(method, path, body, headers))

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def post(self, path, body, headers=None):
        return self.request("POST", path, body, headers)

    def delete(self, path):
        return self.request("DELETE", path)

    def raw(self, request):
        """Sends bytes as they are, and returns all that comes back until the server closes the connection."""
        with socket.create_connection(("127.0.0.1", self.port), PATIENCE) as client:
            client.sendall(request)
            return b"".join(iter(lambda: client.recv(1 << 16), b""))

    def make(self, spec):
        """Generates a world and returns its summary."""
        job = self.post("/v1/jobs", spec, WAIT).json()
        assert job["state"] == "succeeded", job
        return self.get(job["links"]["world"]).json()

    def batch(self, spec, count, start=0, **sweep):
        return self.post("/v1/batches", {"spec": spec, "seeds": {"start": start, "count": count}, "sweep": sweep}).json(
            202
        )

    def events(self, job):
        connection = self.begin("GET", job["links"]["events"])
        try:
            response = connection.getresponse()
            assert response.headers["Content-Type"] == "text/event-stream"
            yield from (json.loads(line[6:]) for line in response if line.startswith(b"data: "))
        finally:
            connection.close()

    def start_running(self, spec):
        """Returns a job once a worker is busy with it."""
        job = self.post("/v1/jobs", spec).json(202)
        return next(event for event in self.events(job) if event["state"] == "running")

    def each(self, things, headers=None):
        page = {"next": "9" * 18}
        while page["next"]:
            page = self.get(f"/v1/{things}?cursor={page['next']}", headers).json()
            yield from page[things]

    def metrics(self):
        return {
            name: float(value)
            for name, value in re.findall(r"(?m)^worldwell_(\S+) (.*)", self.get("/metrics").body.decode())
        }

    def await_metric(self, name, condition):
        eventually(lambda: condition(self.metrics().get(name, 0)))

    def await_log(self, words):
        eventually(lambda: words in self.log.read_text())

    def await_jobs(self, count):
        """Returns the jobs once there are this many."""
        for _ in range(100_000):
            jobs = self.get("/v1/jobs?limit=1000").json()["jobs"]
            if len(jobs) >= count:
                return jobs
        raise AssertionError(f"{count} jobs never appeared")


class Starter:
    """Starts servers, one after another, on one database."""

    def __init__(self, folder):
        self.folder, self.latest = folder, None

    def __call__(self, *arguments, **options):
        self.latest = Server(self.folder / "worldwell.db", *arguments, **options)
        return self.latest

    def close(self):
        if self.latest:
            self.latest.stop()


def finish(connection):
    try:
        return Reply.of(connection.getresponse())
    finally:
        connection.close()
