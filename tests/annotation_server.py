"""A sitting on a small corpus, and its server, for the tests of the annotation page."""

import contextlib
import functools
import http.client
import json
import time
from urllib.parse import urlsplit

from morphseg.annotate.notebook import Notebook
from morphseg.annotate.sentences import Sentences
from morphseg.annotate.server import listen, serving
from morphseg.annotate.sitting import Sitting
from morphseg.annotate.trainer import Learner
from morphseg.readers.corpora.counting import Reader
from morphseg.text.spelling import Spelling
from morphseg.training.fitting import read_data
from support import toy_gold

MARKUP = "<img src=x onerror=alert(1)> <b>talossa</b> &amp; </blockquote><script>alert(2)</script>"
LONG_WORD = "lentokonesuihkuturbiinimoottoriapumekaanikko"
SPELLING = Spelling.of()


def corpus_lines():
    words = list(toy_gold())[:400]
    lines = [" ".join(words[at : at + 10]) + "." for at in range(0, len(words), 10)]
    return [MARKUP, *lines, "قرأ والكتاب هنا", "उन लड़कियों ने", "a e\u0301x\u0323\u0304ample e-mail", f"se {LONG_WORD}"]


@functools.cache
def _corpus():
    sentences = Sentences(SPELLING)
    learner = Learner(read_data(Reader(SPELLING, on_text=sentences.collect), corpus_lines(), None, 0))
    return learner, learner({}), sentences


def learn(annotations):
    learner, first, _ = _corpus()
    return learner(annotations) if annotations else first


def make_sitting(folder, learn=learn, retrain_every=10):
    notebook = Notebook(folder / "answers.txt", SPELLING)
    return Sitting(notebook, learn, _corpus()[2], folder / "answers.morphseg", retrain_every)


def answer(sitting, word=None, cuts=None):
    card = sitting.state(word)["card"]
    return sitting.answer(card["word"], card["version"], [card["guess"] if cuts is None else cuts], card["guess"])


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextlib.contextmanager
def served(sitting):
    with listen(0) as listener, serving(sitting, listener) as (address, _):
        yield address


def call(address, path, body=None, headers=None):
    """The status, the content and the headers of the reply. A path with a leading slash lacks the token."""
    parts = urlsplit(address)
    with contextlib.closing(http.client.HTTPConnection(parts.netloc, timeout=60)) as connection:
        connection.request(
            "GET" if body is None else "POST",
            path if path.startswith("/") else parts.path + path,
            None if body is None else json.dumps(body),
            {"Content-Type": "application/json", **(headers or {})},
        )
        reply = connection.getresponse()
        content = reply.read()
    is_json = reply.headers.get_content_type() == "application/json"
    return reply.status, json.loads(content) if is_json else content, reply.headers


def acceptance(card):
    return {"word": card["word"], "version": card["version"], "readings": [card["guess"]], "guess": card["guess"]}
