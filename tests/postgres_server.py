"""A PostgreSQL server for the tests alone: in a temporary folder, and with no socket but one in that folder."""

import contextlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

PORT = 5432  # only names the socket's file
USER = "tests"


def programs():
    """The folder of the server's programs, which Debian keeps off the path."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        pytest.skip("needs PostgreSQL's server programs (Debian: postgresql)")
    return Path(found).resolve().parent


@contextlib.contextmanager
def private_postgres():
    """Gives a connection to a new server."""
    import psycopg

    folder_of_programs = programs()
    owner = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
    # pytest's own folders are closed to other users, and may be too long for a socket's path.
    with tempfile.TemporaryDirectory(prefix="pg") as folder, contextlib.ExitStack() as stack:
        if owner:
            shutil.chown(folder, owner)
        log = Path(folder, "log")

        def run(program, *arguments):
            command = [folder_of_programs / program, "--pgdata", "data", *arguments]
            done = subprocess.run(command, cwd=folder, user=owner, env={"LC_ALL": "C"}, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr + (log.read_text() if log.exists() else "")

        run("initdb", "--username", USER, "--auth", "trust", "--encoding", "UTF8", "--no-sync")
        options = f"-p {PORT} -c listen_addresses= -c unix_socket_directories='{folder}' -c fsync=off"
        run("pg_ctl", "start", "--wait", "--log", log, "--options", options)
        stack.callback(run, "pg_ctl", "stop", "--wait", "--mode", "fast")
        with pytest.MonkeyPatch.context() as patch:
            for name in [name for name in os.environ if name.startswith("PG")]:
                patch.delenv(name)  # PGHOSTADDR and PGSERVICE could lead to another server
            connection = psycopg.connect(host=folder, port=PORT, user=USER, dbname="postgres", autocommit=True)
        with connection:
            yield connection
