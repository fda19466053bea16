// How often the model's guess needed no correction.

import { byId } from "./dom.js";

const WINDOW = 20; // words
const LEAST_WORDS = 5; // a share of fewer says nothing
const [LEFT, RIGHT, TOP, BOTTOM, MARKS, LABELS] = [36, 316, 8, 92, 103, 122]; // in the units of the viewBox

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const windowUpTo = (history, end) => history.slice(Math.max(0, end - WINDOW), end);
const rightAmong = (entries) => entries.filter((entry) => entry.right).length;

function summary(history) {
  if (!history.length) return `The line will show the share of right guesses among the last ${WINDOW} words.`;
  const last = windowUpTo(history, history.length);
  let text = `Right on ${rightAmong(last)} of the last ${last.length}`;
  if (history.length >= 2 * WINDOW) {
    text += `, and on ${rightAmong(windowUpTo(history, history.length - WINDOW))} of the ${WINDOW} before`;
  }
  return `${text}. You are shown the hardest words. When the line stays level for long, more answers add little.`;
}

export function showPlot(history) {
  const span = Math.max(1, Math.ceil(history.length / WINDOW)) * WINDOW;
  const x = (count) => LEFT + ((RIGHT - LEFT) * count) / span;
  const y = (share) => BOTTOM - (BOTTOM - TOP) * share;
  const grid = [0, 0.5, 1].flatMap((share) => [
    shape("line", { x1: LEFT, x2: RIGHT, y1: y(share), y2: y(share) }),
    shape("text", { x: LEFT - 4, y: y(share) + 3 }, `${share * 100}%`),
  ]);
  const points = history.map((_, index) => {
    const entries = windowUpTo(history, index + 1);
    return `${x(index + 0.5)},${y(rightAmong(entries) / entries.length)}`;
  });
  const marks = history.map(({ word, right }, index) => {
    const box = { x: x(index), y: right ? MARKS - 5 : MARKS, width: (x(1) - LEFT) * 0.8, height: 5 };
    const title = shape("title", {}, `${word}: ${right ? "right" : "corrected"}`);
    return shape("rect", { ...box, class: right ? "right" : "wrong" }, title);
  });
  const line = shape("polyline", { points: points.slice(LEAST_WORDS - 1).join(" ") });
  byId("plot").replaceChildren(...grid, ...marks, line, shape("text", { x: RIGHT, y: LABELS }, `${span} words`));
  byId("score").textContent = summary(history);
}
