// What the page holds, and what each action does. Nothing is called saved before the server says so.

import { byId, make } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { alike, morphsOf, showMorphs } from "./morphs.js";
import { showPlot } from "./plot.js";
import { layOut, showCuts, showWord } from "./ruler.js";

const POLL_MILLISECONDS = 700;
const MOST_LISTED = 200;
const UNREACHABLE =
  "The command has stopped, so this was not saved. All earlier answers are in the file. Run the command again to go on.";

let state = null; // the server's last reply
let card = null; // the word on show, which a retraining never replaces
let cuts = [];
let others = []; // its further readings
let busy = false;
let actionsBegun = 0;
let poll = null;
const changes = []; // this tab's, for undoing

async function call(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, body ? post : {}).catch(() => Promise.reject(new Error(UNREACHABLE)));
  const reply = await response.json();
  if (!response.ok) throw Object.assign(new Error(reply.error), { word: reply.word });
  return reply;
}

const stateOf = (word) => call(word ? `state?${new URLSearchParams({ word })}` : "state");

function complain(message) {
  Object.assign(byId("problem"), { textContent: message ?? "", hidden: !message });
}

// One action at a time, so that a second press cannot answer a word that was never seen.
async function act(work) {
  if (busy) return;
  busy = true;
  actionsBegun += 1;
  document.body.ariaBusy = true;
  byId("status").replaceChildren();
  try {
    await work();
    complain(state.failure);
  } catch (error) {
    if (error.word) await stateOf(error.word).then(show, () => {});
    complain(error.message);
  } finally {
    busy = false;
    document.body.ariaBusy = false;
  }
}

function wordButton(word, ...content) {
  const whole = make("span", { className: "whole", translate: false }, word);
  return make("li", {}, make("button", { dir: "auto", onclick: () => open(word) }, whole, ...content));
}

function answerButton(answer, shared) {
  const readings = answer.readings.flatMap((reading) => [", ", showMorphs(answer, reading, shared)]).slice(1);
  return wordButton(answer.word, make("span", {}, ...readings));
}

function showAnswers() {
  const wanted = byId("filter").value.trim().normalize().toLowerCase();
  const found = state.answers.filter(({ word }) => word.includes(wanted)).reverse();
  byId("answers").replaceChildren(...found.slice(0, MOST_LISTED).map((answer) => answerButton(answer)));
  byId("answers").dataset.empty = wanted ? "No answer has these letters." : "Nothing here yet.";
  byId("skipped").replaceChildren(...state.skipped.map((word) => wordButton(word)).reverse());
  byId("skipped-count").textContent = `Skipped: ${state.skipped.length}`;
  byId("skipped-box").hidden = !state.skipped.length;
}

function showProgress() {
  const model = state.training ? "retraining…" : `the model has learned from ${state.learned}`;
  byId("progress").textContent = `${state.answers.length} annotated · ${model}`;
  clearTimeout(poll);
  if (state.training) poll = setTimeout(refresh, POLL_MILLISECONDS);
}

function showReadings() {
  showCuts(cuts);
  byId("morphs").replaceChildren(showMorphs(card, cuts));
  const chips = others.map((reading) => {
    const drop = () => setCuts(cuts, others.filter((other) => other !== reading), true);
    return make("button", { title: "Remove this reading", onclick: drop }, "also ", showMorphs(card, reading), " ×");
  });
  byId("others").replaceChildren(...chips);
  const morphs = morphsOf(card.word, cuts);
  byId("alike").replaceChildren(...alike(card.word, cuts, state.answers).map((each) => answerButton(each, morphs)));
}

function setCuts(newCuts, newOthers = others, refocus = false) {
  if (busy || !card) return;
  [cuts, others] = [newCuts, newOthers];
  showReadings();
  if (refocus) byId("ruler").focus();
}

function toggle(at) {
  setCuts(cuts.includes(at) ? cuts.filter((cut) => cut !== at) : [...cuts, at].sort((one, other) => one - other));
}

function taskName() {
  if (card) return card.readings.length ? "Editing an earlier answer" : "Where does this word break?";
  return state.training ? "Choosing more words…" : "There is no word left to ask about. Finish to save the model.";
}

function show(reply) {
  state = reply;
  card = reply.card;
  const editing = Boolean(card?.readings.length);
  byId("main").hidden = false;
  byId("task").textContent = taskName();
  for (const id of ["card", "accept", "add"]) byId(id).hidden = !card;
  for (const id of ["remove", "back"]) byId(id).hidden = !editing;
  byId("skip").hidden = !card || editing;
  byId("undo").disabled = !changes.length;
  byId("alike").replaceChildren();
  if (card) {
    [cuts, ...others] = editing ? card.readings : [card.guess];
    const [before, written, after] = card.sentence ?? [];
    byId("card").lang = state.language ?? "";
    byId("sentence").replaceChildren(...(card.sentence ? [before, make("mark", {}, written), after] : []));
    byId("categories").hidden = !card.hasCategories;
    showWord(card, toggle);
    showReadings();
    byId("ruler").focus();
  }
  showAnswers();
  showPlot(state.history);
  showProgress();
}

// News of retraining and of other tabs. The word on show keeps its version, so a clash is still caught.
async function refresh() {
  const begun = actionsBegun;
  if (byId("main").hidden) return;
  const reply = await stateOf().catch(() => null);
  if (!reply || byId("main").hidden) return;
  if (busy || begun !== actionsBegun) return showProgress();
  if (!card) return show(reply);
  const listed = ({ answers, skipped }) => JSON.stringify([answers, skipped]);
  const changed = listed(reply) !== listed(state);
  state = reply;
  if (changed) showAnswers();
  if (state.failure) complain(state.failure);
  showPlot(state.history);
  showProgress();
}

function open(word) {
  return act(async () => show(await stateOf(word)));
}

function change(path, details, ...message) {
  return act(async () => {
    const reply = await call(path, { word: card.word, version: card.version, ...details });
    changes.push({ number: reply.change, cuts, others, guess: card.guess });
    show(reply);
    byId("status").append(...message);
  });
}

function accept() {
  if (!card) return;
  change("answer", { readings: [cuts, ...others], guess: card.guess }, "Saved ", showMorphs(card, cuts));
}

function skip() {
  change("skip", {}, card.readings.length ? "Removed " : "Skipped ", make("bdi", {}, card.word));
}

function undo() {
  if (!changes.length) return;
  act(async () => {
    const last = changes.at(-1);
    const reply = await call("undo", { change: last.number }).catch((error) => {
      if (error.word) changes.pop(); // it has been changed elsewhere, and so can never be undone
      throw error;
    });
    changes.pop();
    show(reply);
    if (!card.readings.length) {
      // The word comes back as it was left, so that one slip is one key to mend.
      [cuts, others, card.guess] = [last.cuts, last.others, last.guess];
      showReadings();
    }
    byId("status").append("Undone");
  });
}

function addReading() {
  setCuts(cuts, [...others.filter((other) => String(other) !== String(cuts)), cuts], true);
}

function showEnding(title, text) {
  byId("ended").hidden = !title;
  byId("main").hidden = byId("finish").hidden = Boolean(title);
  byId("ended-title").textContent = title;
  byId("ended-text").textContent = text;
}

function finish() {
  act(async () => {
    showEnding("Saving the model…", "It is learning from all your answers.");
    await call("finish", {}).catch((error) => {
      showEnding("", "");
      throw error;
    });
    byId("progress").textContent = "";
    showEnding(
      "The model is saved",
      `It is in ${state.model}, and your answers are in ${state.file}. You can close this tab. ` +
        "To annotate more, run the same command again.",
    );
  });
}

const clicks = { accept, skip, undo, finish, add: addReading, remove: skip, back: () => open() };
for (const [id, action] of Object.entries(clicks)) {
  // The second half of a double click would answer the next word.
  byId(id).addEventListener("click", (event) => (event.detail > 1 && id !== "undo" ? byId("ruler").focus() : action()));
}
listenToKeys({
  Enter: accept,
  Escape: () => (document.activeElement.closest("#filter, .words") ? byId("ruler").focus() : open()),
  s: () => byId("skip").hidden || skip(),
  u: undo,
  a: addReading,
  x: () => card && setCuts(card.gaps.filter((gap) => gap.fixed).map((gap) => gap.at)),
  e: () => byId("filter").focus(),
});
byId("filter").addEventListener("input", showAnswers);
window.addEventListener("focus", refresh);
new ResizeObserver(layOut).observe(byId("stage"));
open();
