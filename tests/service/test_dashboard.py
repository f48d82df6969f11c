"""How the dashboard's files are served. tests/browser tries the dashboard itself."""

import gzip
import re

import pytest

from harness import BINARY

BROWSER = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}
LEFT_OUT = (BINARY.parent / "generated/without-dashboard").exists()
needs_dashboard = pytest.mark.skipif(LEFT_OUT, reason="this program was built with WEB=0")


def assets_of(server):
    paths = re.findall(r'"(assets/[^"]+)"', server.get("/", BROWSER).body.decode())
    assert {path.rpartition(".")[2] for path in paths} == {"js", "css", "svg"}
    return [f"/{path}" for path in paths]


@pytest.mark.parametrize("headers", [{}, {"Accept": "*/*"}, {"Accept": "application/json, text/html;q=0.5"}])
def test_programs_get_the_index(server, headers):
    reply = server.get("/", headers)
    assert reply.json()["name"] == "Worldwell"
    assert "Accept" in reply.headers["Vary"].split(", ")


def test_browsers_get_the_page_unless_it_was_left_out(server):
    assert server.get("/", BROWSER).headers.get_content_type() == ("application/json" if LEFT_OUT else "text/html")
    assert ("WEB=0" in server.get("/assets/main.js").problem(404)["detail"]) == LEFT_OUT


@needs_dashboard
def test_the_page_may_load_only_its_own_files(server):
    policy = server.get("/", BROWSER).headers["Content-Security-Policy"]
    rules = dict(rule.split(" ", 1) for rule in policy.split("; "))
    assert rules["default-src"] == rules["frame-ancestors"] == rules["trusted-types"] == "'none'"
    assert rules["script-src"] == rules["style-src"] == rules["connect-src"] == "'self'"


@needs_dashboard
def test_each_file_comes_plain_or_gzipped_and_is_cached(server):
    for path in ["/", *assets_of(server)]:
        plain, packed = server.get(path, BROWSER), server.get(path, BROWSER | {"Accept-Encoding": "gzip"})
        assert (plain.status, plain.headers["Content-Encoding"], packed.headers["Content-Encoding"]) == (
            200,
            None,
            "gzip",
        )
        assert gzip.decompress(packed.body) == plain.body
        assert plain.headers["Cache-Control"] == ("no-cache" if path == "/" else "max-age=31536000, immutable")
        assert server.get(path, BROWSER | {"If-None-Match": packed.headers["ETag"]}).body == plain.body
        again = server.get(path, BROWSER | {"If-None-Match": plain.headers["ETag"]})
        assert (again.status, again.body) == (304, b"")
        assert server.request("HEAD", path, None, BROWSER).headers["Content-Length"] == str(len(plain.body))


@needs_dashboard
def test_only_assets_are_assets(server):
    for path in ["index.html", "openapi.json", "x" * 300 + ".js"]:
        server.get(f"/assets/{path}").problem(404)
    server.get(assets_of(server)[0] + ".gz").problem(404)


@needs_dashboard
def test_a_shared_link_opens_without_a_token(start, tmp_path):
    (tmp_path / "tokens").write_text(f"ann {'a' * 32}\n")
    server = start("--tokens", tmp_path / "tokens")
    from_chat = BROWSER | {"Sec-Fetch-Site": "cross-site", "Referer": "https://chat.example.org/"}
    assert [server.get(path, from_chat).status for path in ["/", *assets_of(server)]] == [200] * 4
    server.get("/v1/kinds").problem(401)
