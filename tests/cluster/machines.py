"""A real PostgreSQL and a real nginx, on loopback, each in a folder of its own."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path
from typing import Any

DEPLOY = Path(__file__).resolve().parents[2] / "deploy"


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Postgres:
    def __init__(self, *settings: str) -> None:
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="worldwell-"))
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        self._programs = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name))
        self._user: dict[str, Any] = {"user": "postgres"} if os.geteuid() == 0 else {}  # it refuses to run as root
        if self._user:
            shutil.chown(self.folder, "postgres")
        self._run("initdb", "--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C")
        with (self.folder / "data/postgresql.conf").open("a") as configuration:
            lines = f"port = {self.port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", *settings
            print(*lines, sep="\n", file=configuration)
        self.start()

    def _run(self, program: str, *arguments: str) -> None:
        command = [str(self._programs / program), "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, stdout=subprocess.DEVNULL, check=True, **self._user)

    def start(self) -> None:
        self._run("pg_ctl", "--log", "log", "start")

    def crash(self) -> None:
        """Stops it without a checkpoint, so that it must recover from its log."""
        self._run("pg_ctl", "--mode", "immediate", "stop")

    def close(self) -> None:
        if (self.folder / "data/postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder)


class Nginx:
    """Serves `site`, in which PORT stands for its own."""

    def __init__(self, folder: Path, site: str) -> None:
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        paths = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {}\n"
            f"http {{ access_log access.log; {paths}\n{site.replace('PORT', f'127.0.0.1:{self.port}')}\n}}"
        )
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        self.process = subprocess.Popen([program, "-p", str(folder), "-c", "nginx.conf", "-e", "error.log"])
        while self.process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
        raise RuntimeError((folder / "error.log").read_text())

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()


def balancer(folder: Path, ports: list[int]) -> Nginx:
    """The cluster's own configuration, with these nodes in place of Compose's."""
    nodes = "".join(f"server 127.0.0.1:{port};" for port in ports)
    site = (DEPLOY / "cluster/nginx.conf").read_text()
    return Nginx(folder, site.replace("server api:8080;", nodes).replace("listen 8080;", "listen PORT;"))
