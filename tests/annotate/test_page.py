"""The page in a real Chromium."""

import os
import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

import morphseg
from annotation_server import LONG_WORD, MARKUP, learn, make_sitting, served
from morphseg.readers.annotations.reading import read
from support import morph_texts

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on the PATH")

FLAGS = [
    *["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    *["--disable-background-networking", "--disable-component-update"],
]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a tab. A script error, a breach of the policy, a dialog or a request to elsewhere fails the test."""
    context, faults = browser.new_context(), []

    def visit(address):
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("console", lambda said: "Failed to load" in said.text or faults.append(said.text))
        page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
        page.goto(address)
        press(page)
        return page

    yield visit
    context.close()
    assert not faults


@pytest.fixture
def address(tmp_path):
    with served(make_sitting(tmp_path)) as address:
        yield address


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        page.wait_for_selector("body[aria-busy=false]")
    page.wait_for_selector("body[aria-busy=false]")


def answers(folder):
    return {word: [list(each.morphs) for each in found] for word, found in read(folder / "answers.txt").items()}


def edit(page, folder, word):
    """Bring up a word, by way of the list of answers."""
    (folder / "answers.txt").write_text(f"{word}\t{word}\n", "utf-8")
    page.reload()
    press(page)
    press(page, "e", "Enter", "Enter")
    expect(page.locator("#word")).to_have_text(word)


def middles(page):
    return [blade.bounding_box()["x"] for blade in page.locator(".blade").all()]


def test_a_sitting_by_keyboard_alone(visit, address, tmp_path):
    page = visit(address)
    word = page.inner_text("#word")
    expect(page.locator("#sentence mark")).to_have_text(word)
    expect(page.locator(".bar")).to_have_count(page.locator("#gaps button").count())
    press(page, "Enter")
    edit(page, tmp_path, "talossa")
    press(page, "ArrowRight", "ArrowRight", "Space", "4", "Enter")
    assert answers(tmp_path) == {"talossa": [["ta", "lo", "ssa"]]}

    word = page.inner_text("#word")
    press(page, "s")
    assert page.inner_text("#word") != word
    expect(page.locator("#skipped-count")).to_have_text("Skipped: 1")
    press(page, "u")
    expect(page.locator("#word")).to_have_text(word)
    press(page, "x", "1", "Enter", "Control+z")
    assert list(answers(tmp_path)) == ["talossa"]
    expect(page.locator("#morphs .morph")).to_have_text([word[:1], word[1:]])
    press(page, "a", "x", "Enter")
    assert answers(tmp_path)[word] == [[word], [word[:1], word[1:]]]

    press(page, "e", *"talossa", "ArrowDown", "Enter", "2", "Enter")
    assert answers(tmp_path)["talossa"] == [["talo", "ssa"]]
    while page.evaluate("document.activeElement.id") != "finish":
        press(page, "Shift+Tab")
    press(page, "Enter")
    expect(page.locator("#ended-title")).to_have_text("The model is saved")
    assert morph_texts(morphseg.load(tmp_path / "answers.morphseg").segment("talossa")) == ["talo", "ssa"]


def test_the_next_word_does_not_wait_for_training_and_training_does_not_replace_it(visit, tmp_path):
    release = threading.Event()

    def blocked(annotations):
        assert not annotations or release.wait(60)
        return learn(annotations)

    with served(make_sitting(tmp_path, blocked, retrain_every=1)) as address:
        page = visit(address)
        press(page, "Enter", "1", "Enter", "Enter", "1")
        expect(page.locator("#progress")).to_have_text("3 annotated · retraining…")
        shown = page.inner_text("#morphs")
        release.set()
        expect(page.locator("#progress")).to_contain_text("has learned from 3", timeout=60_000)
        assert page.inner_text("#morphs") == shown
    with served(make_sitting(tmp_path)) as address:
        page = visit(address)
        expect(page.locator("#score")).to_contain_text("Right on 2 of the last 3")
        expect(page.locator("#plot rect")).to_have_class(["right", "wrong", "right"])


def test_a_second_tab_is_shown_the_first_ones_answer(visit, address, tmp_path):
    first, second = visit(address), visit(address)
    word = first.inner_text("#word")
    press(first, "x", "1", "Enter")
    press(second, "x", "2", "Enter")
    expect(second.locator("#problem")).to_contain_text("another tab")
    expect(second.locator("#morphs .morph")).to_have_text([word[:1], word[1:]])
    assert answers(tmp_path) == {word: [[word[:1], word[1:]]]}


def test_an_answer_that_is_not_saved_stays_on_the_page(visit, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    with served(make_sitting(tmp_path)) as address:
        page = visit(address)
        word = page.inner_text("#word")
        monkeypatch.setattr(os, "fsync", full)
        press(page, "Enter")
        expect(page.locator("#problem")).to_contain_text("No space left")
    press(page, "Enter")
    expect(page.locator("#problem")).to_contain_text("not saved")
    expect(page.locator("#word")).to_have_text(word)


def test_a_double_click_answers_one_word(visit, address, tmp_path):
    page = visit(address)
    page.dblclick("#accept", delay=150)
    press(page)
    assert len(answers(tmp_path)) == 1


def test_corpus_text_is_shown_as_text_beside_words_annotated_alike(visit, address, tmp_path):
    (tmp_path / "answers.txt").write_text("autossa\tauto ssa\nkoululle\tkoulu lle\ntalossa\ttalo ssa\n", "utf-8")
    page = visit(address)
    page.click("#answers >> text=talossa")
    expect(page.locator("#sentence")).to_have_text(MARKUP)
    expect(page.locator("#sentence *")).to_have_text(["talossa"])
    expect(page.locator("#alike .whole")).to_have_text(["autossa"])


def test_arabic_runs_right_to_left_and_stays_joined(visit, address, tmp_path):
    page = visit(address)
    edit(page, tmp_path, "والكتاب")
    assert middles(page) == sorted(set(middles(page)), reverse=True)
    press(page, "ArrowLeft", "Space", "ArrowLeft", "ArrowLeft", "Space")
    assert page.eval_on_selector("#word", "word => [...word.childNodes].map(node => node.data)") == ["والكتاب"]
    assert page.locator("#morphs .morph").all_text_contents() == ["و", "ال\u200d", "\u200dكتاب"]
    press(page, "Enter")
    assert answers(tmp_path) == {"والكتاب": [["و", "ال", "كتاب"]]}


def test_each_gap_in_devanagari_can_be_clicked(visit, address, tmp_path):
    page = visit(address)
    edit(page, tmp_path, "लड़कियों")
    assert middles(page) == sorted(set(middles(page)))
    for gap in page.locator("#gaps button").all():
        gap.click()
    press(page, "Enter")
    assert answers(tmp_path) == {"लड़कियों": [["ल", "ड़", "क", "ि", "य", "ों"]]}


def test_a_long_word_fits_a_phone(visit, address, tmp_path):
    page = visit(address)
    page.set_viewport_size({"width": 320, "height": 640})
    edit(page, tmp_path, LONG_WORD)
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    boxes = page.eval_on_selector_all("#gaps button", "all => all.map(gap => gap.getBoundingClientRect().toJSON())")
    assert len(boxes) == len(LONG_WORD) - 1
    assert all(box["left"] >= 0 and box["right"] <= 320 and box["width"] >= 12 for box in boxes)
    page.click("[data-at='34']")
    page.click("#accept")
    press(page)
    assert answers(tmp_path) == {LONG_WORD: [[LONG_WORD[:34], LONG_WORD[34:]]]}
