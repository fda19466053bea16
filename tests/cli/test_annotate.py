import contextlib
import http.client
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import morphseg
from annotation_server import acceptance, call, corpus_lines
from morphseg.annotate.server import listen
from morphseg.readers.annotations.reading import read
from support import refused

COMMAND = ["annotate", "corpus.txt", "-o", "answers.txt", "--no-browser"]


@pytest.fixture(autouse=True)
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("corpus.txt").write_text("\n".join(corpus_lines()), "utf-8")


@contextlib.contextmanager
def running(*options):
    def hear_ctrl_c():  # a shell's background job ignores it, and so would its children
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [sys.executable, "-m", "morphseg", *COMMAND, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


def accept(address):
    card = call(address, "state")[1]["card"]
    assert call(address, "answer", acceptance(card))[0] == 200
    return card["word"]


def test_a_kill_loses_no_saved_answer_and_the_command_resumes():
    saved = []
    for delay in [0.013, 0.11]:
        with running() as (process, address):
            saved.append(accept(address))
            threading.Timer(delay, process.send_signal, [signal.SIGKILL]).start()
            with contextlib.suppress(OSError, http.client.HTTPException):
                while True:
                    saved.append(accept(address))
            assert process.wait(60) == -signal.SIGKILL
        assert set(saved) <= set(read("answers.txt")) and len(set(saved)) == len(saved)


@pytest.mark.slow
def test_with_pretrained_it_asks_about_the_users_words_and_saves_the_dictionary():
    Path("corpus.txt").write_text("The zorbers were zorbing downhill", "utf-8")
    with running("--pretrained", "en") as (process, address):
        assert {accept(address) for _ in range(3)} <= {"the", "zorbers", "were", "zorbing", "downhill"}
        assert call(address, "finish", {})[0] == 200
        assert process.wait(120) == 0
    assert morphseg.load("answers.morphseg").segment("mice").lemma == "mouse"


@pytest.mark.parametrize("ending", ["Ctrl-C", "Finish"])
def test_the_saved_model_is_the_one_that_train_gives(ending):
    with running() as (process, address):
        for _ in range(12):
            accept(address)
        assert "Another `morphseg annotate`" in refused(*COMMAND)
        if ending == "Finish":
            assert call(address, "finish", {})[0] == 200
        else:
            process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert Path("answers.morphseg").read_bytes() == morphseg.train("corpus.txt", annotations="answers.txt").to_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("corpus.txt -o corpus.txt", "also an input"),
        ("corpus.txt -o notes.txt", "notes.txt, line 1"),
        ("corpus.txt -o -", "cannot be kept"),
        ("corpus.txt -o a.morphseg", "both the answers and the model"),
        ("corpus.txt -o a.txt --model corpus.txt", "also an input"),
        ("corpus.txt -o a.txt --model notes.txt", "not a model"),
        ("corpus.txt -o missing/a.txt", "no folder"),
        (". -o a.txt", "part of the corpus"),
        ("-o a.txt", "nothing to learn from"),
    ],
)
def test_mistakes_are_refused_before_any_work(arguments, message):
    Path("notes.txt").write_text("Ask about the plural.", "utf-8")
    assert message in refused("annotate", "--no-browser", *arguments.split())
    assert Path("notes.txt").read_text("utf-8") == "Ask about the plural."


def test_a_port_in_use_is_refused():
    with listen(0) as taken:
        assert "cannot be used" in refused(*COMMAND, "--port", taken.getsockname()[1])
