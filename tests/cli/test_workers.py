"""`morphseg terms --jobs`."""

import gzip
import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

from morphseg.cli import workers
from morphseg.files import lines as files
from support import cli, refused, toy_gold

LINES = [f"{word.title()} ja EU:n {number}" * (number % 4) for number, word in enumerate(toy_gold())]
RECORDS = [json.dumps({"id": number, "body": line}) for number, line in enumerate(LINES)]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(files, "_BLOCK", 1000)


@pytest.mark.parametrize(
    ("lines", "flags"),
    [
        (LINES, "--terms stem --cache-size 10"),
        (LINES, "--terms hybrid --query"),
        (LINES, "--terms parts --format jsonl"),
        (RECORDS, "--field body"),
        (RECORDS, "--field body --query --format text"),
    ],
)
def test_jobs_change_no_byte(model_path, tmp_path, lines, flags):
    data = "\n".join(lines).encode()
    (tmp_path / "in.gz").write_bytes(gzip.compress(data))

    def outputs(jobs):
        command = ["terms", model_path, *flags.split(), "--jobs", jobs]
        assert cli(*command, tmp_path / "in.gz", "-o", tmp_path / "out.gz").exit_code == 0
        return cli(*command, input=data).stdout_bytes, (tmp_path / "out.gz").read_bytes()

    expected = outputs(1)
    assert expected[0].count(b"\n") == len(lines)
    assert outputs(3) == expected


def test_a_lone_surrogate_is_escaped_as_with_one_job(model_path, tmp_path):
    cli("terms", model_path, "--field", "a", "--jobs", 2, "-o", tmp_path / "out", input='{"a": "\\ud800"}')
    assert json.loads((tmp_path / "out").read_text("utf-8")) == {"a": "\ud800", "terms": []}


def test_workers_can_be_spawned(model_path, monkeypatch):
    monkeypatch.setattr(workers, "_START_METHOD", "spawn")
    assert cli("terms", model_path, "--jobs", 2, input="talossa\n" * 500).stdout == "talo ssa\n" * 500


@pytest.mark.parametrize("bad", [b"{", b'{"id": 1}', b"\xff"])
def test_the_first_error_is_reported_with_its_line(model_path, tmp_path, bad):
    lines = [record.encode() for record in RECORDS]
    lines[700], lines[730], lines[760] = bad, b"[", b"\xff"
    (tmp_path / "in").write_bytes(b"\n".join(lines))
    command = ["terms", model_path, tmp_path / "in", "--field", "body", "--encoding", "utf-8"]
    assert cli(*command, "--jobs", 2).stdout == cli(*command).stdout
    assert "line 701:" in refused(*command, "--jobs", 2, "-o", tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.mark.parametrize("bad", [b"", b"\xff", b"\xc3", b"\0" * 9, b"a" * 5000], ids=lambda bad: repr(bad[:2]))
@pytest.mark.parametrize("block", [37, 1000])
def test_jobs_read_alike(model_path, tmp_path, monkeypatch, block, bad):
    monkeypatch.setattr(files, "_BLOCK", block)
    monkeypatch.setattr(files, "MAX_LINE_LENGTH", 2000)
    good = "\ufefftalossa ää\r\n€𐐀\rja\n".encode() * 200
    (tmp_path / "in").write_bytes(good + b"on\nse" + bad + b" on\n" + good)
    one, two = (cli("terms", model_path, tmp_path / "in", "--format", "jsonl", "--jobs", jobs) for jobs in (1, 2))
    assert (two.exit_code, two.stdout_bytes, two.stderr) == (one.exit_code, one.stdout_bytes, one.stderr)
    assert two.exit_code == (2 if bad else 0)
    assert ("line 602:" in two.stderr) == (bad != b"" and 0 not in bad)


@pytest.mark.parametrize("flags", ["--jobs 0", "--jobs -2", "--cache-size -1"])
def test_bad_numbers_are_refused(model_path, flags):
    assert flags.split()[0] in refused("terms", model_path, *flags.split(), input="")


@contextmanager
def running(model_path):
    """The command, after it has answered a first line while its input is still open, and its workers' ids."""
    command = [sys.executable, "-m", "morphseg", "terms", model_path, "--jobs", "2"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    # A shell's background jobs ignore Ctrl-C, and their children would inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, bufsize=0, start_new_session=True, preexec_fn=heed, **pipes) as process:
        try:
            for _ in range(2):  # one for each worker
                process.stdin.write(b"talossa\n")
                assert process.stdout.readline() == b"talo ssa\n"
            yield process, list(map(int, Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()))
        finally:
            process.kill()


# The workers hold the output pipes too, so `communicate` returns only when all of them have ended.


@on_linux
def test_ctrl_c_ends_all_processes_quietly(model_path):
    with running(model_path) as (process, _):
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(30) == 130
        assert process.communicate(timeout=30) == (b"", b"")


@on_linux
def test_a_dead_worker_is_an_error(model_path):
    with running(model_path) as (process, children):
        os.kill(children[1], signal.SIGKILL)
        _, message = process.communicate(b"talossa\n" * 500_000, timeout=30)
        assert process.returncode == 2 and message.startswith(b"Error: A worker process ended early.")


@on_linux
def test_workers_do_not_outlive_a_killed_parent(model_path):
    with running(model_path) as (process, _):
        process.kill()
        assert process.communicate(timeout=30) == (b"", b"")


@on_linux
def test_a_closed_pipe_is_no_error(model_path):
    with running(model_path) as (process, _):
        process.stdout.close()
        _, message = process.communicate(b"talossa\n" * 500_000, timeout=30)
        assert (process.returncode, message) == (0, b"")
