// The large word, with a button over each gap.

import { byId, make } from "./dom.js";

const LARGEST = 80; // pixels of font size
const SMALLEST = 36; // any smaller, and a finger misses the gaps; the word wraps instead
const ROOM_FOR_PERCENT = 28; // pixels
const SURE = 0.85;
const LEAST_SHOWN = 0.05;
const NUMBER_KEYS = "1234567890";
// Scripts whose letters stand apart, and so can be spaced out.
const SPACED = /^[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{sc=Armn}\p{sc=Geor}\p{sc=Hebr}\p{sc=Zyyy}\p{sc=Zinh}]+$/u;

const word = byId("word");
const buttons = () => [...byId("gaps").children];
const openButtons = () => buttons().filter((button) => !button.disabled);
const isRightToLeft = () => getComputedStyle(word).direction === "rtl";

export function showWord(card, toggle) {
  word.textContent = card.word;
  word.classList.toggle("spaced", SPACED.test(card.word));
  const open = card.gaps.filter((gap) => !gap.fixed);
  byId("gaps").replaceChildren(...card.gaps.map((gap) => gapButton(card, gap, open.indexOf(gap), toggle)));
  layOut();
}

function gapButton(card, { at, chance, fixed }, index, toggle) {
  const letters = [...card.word];
  const percent = `${Math.round(chance * 100)}%`;
  const button = make("button", { disabled: fixed, tabIndex: index ? -1 : 0 }, make("span", { className: "blade" }));
  button.dataset.at = at;
  button.title = `${letters.slice(0, at).join("")} | ${letters.slice(at).join("")}`;
  button.title += fixed ? " (always cut)" : card.readings.length ? "" : ` (${percent})`;
  button.setAttribute("aria-label", `Cut ${button.title}`);
  button.addEventListener("click", () => toggle(at));
  if (!fixed && !card.readings.length) {
    button.style.setProperty("--chance", chance);
    button.classList.toggle("doubtful", Math.max(chance, 1 - chance) < SURE);
    button.append(make("span", { className: "bar" }));
    if (chance >= LEAST_SHOWN) button.append(make("span", { className: "percent" }, percent));
  }
  if (NUMBER_KEYS[index]) button.append(make("span", { className: "number" }, NUMBER_KEYS[index]));
  return button;
}

export function showCuts(cuts) {
  for (const button of buttons()) button.setAttribute("aria-pressed", cuts.includes(Number(button.dataset.at)));
}

// Each gap's line, and its distance from the left. Gaps inside one cluster, such as a consonant and its
// vowel sign, share the cluster's width.
function places(offsets) {
  const origin = byId("ruler").getBoundingClientRect();
  const style = getComputedStyle(word);
  const spacing = parseFloat(style.letterSpacing) || 0;
  const found = new Map();
  let start = 0;
  for (const { segment, index } of new Intl.Segmenter().segment(word.textContent)) {
    const range = new Range();
    range.setStart(word.firstChild, index);
    range.setEnd(word.firstChild, index + segment.length);
    const { left, right, top } = [...range.getClientRects()].at(-1);
    const [from, to] = isRightToLeft() ? [right, left] : [left, right];
    const line = Math.floor((top - word.getBoundingClientRect().top) / parseFloat(style.lineHeight));
    const end = start + [...segment].length;
    const stops = [start, ...offsets.filter((at) => start < at && at < end)];
    stops.forEach((at, step) => {
      found.set(at, { line, x: from + ((to - from) * step) / stops.length - origin.left - spacing / 2 });
    });
    start = end;
  }
  return offsets.map((at) => found.get(at));
}

function fitFont() {
  Object.assign(word.style, { fontSize: `${LARGEST}px`, whiteSpace: "pre" });
  const room = byId("stage").clientWidth - SMALLEST;
  const size = Math.max(SMALLEST, Math.min(LARGEST, Math.floor((LARGEST * room) / word.scrollWidth)));
  Object.assign(word.style, { fontSize: `${size}px`, whiteSpace: "" });
  return size;
}

// Where two percents would overlap, the more doubtful one stays.
function thinPercents(gaps) {
  const sureness = ({ button }) => Math.abs(button.style.getPropertyValue("--chance") - 0.5);
  const labelled = gaps.filter(({ button }) => button.querySelector(".percent"));
  const shown = [];
  for (const gap of labelled.sort((one, other) => sureness(one) - sureness(other))) {
    const crowded = shown.some(({ line, x }) => line === gap.line && Math.abs(x - gap.x) < ROOM_FOR_PERCENT);
    gap.button.querySelector(".percent").hidden = crowded;
    if (!crowded) shown.push(gap);
  }
}

export function layOut() {
  if (!word.firstChild || !word.offsetWidth) return;
  const size = fitFont();
  const height = parseFloat(getComputedStyle(word).lineHeight);
  const found = places(buttons().map((button) => Number(button.dataset.at)));
  const gaps = buttons().map((button, index) => ({ button, ...found[index] }));
  for (const { button, line, x } of gaps) {
    const beside = gaps.filter((gap) => gap.line === line).map((gap) => gap.x);
    const left = (x + Math.max(x - size, ...beside.filter((other) => other < x))) / 2;
    const right = (x + Math.min(x + size, ...beside.filter((other) => other > x))) / 2;
    const box = { left, width: right - left, top: line * height, height, "--middle": x - left };
    for (const [name, pixels] of Object.entries(box)) button.style.setProperty(name, `${pixels}px`);
  }
  thinPercents(gaps);
}

// Step -1 is to the left on the screen, whichever way the word runs.
export function moveFocus(step) {
  const open = isRightToLeft() ? openButtons().reverse() : openButtons();
  const now = open.indexOf(document.activeElement);
  open.at(now < 0 ? Math.min(step, 0) : (now + step) % open.length)?.focus();
}

export function pressNumber(digit) {
  const button = openButtons()[NUMBER_KEYS.indexOf(digit)];
  button?.focus();
  button?.click();
}
