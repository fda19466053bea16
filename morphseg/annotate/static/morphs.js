// A word's morphs side by side. Cuts are offsets in code points.

import { make } from "./dom.js";

const JOINER = "\u200d"; // keeps a cursive letter in the shape that it has in the whole word
const MOST_ALIKE = 6;
const LEAST_LIKENESS = 3; // letters
const COMPARED = 6; // letters at each end

export function morphsOf(word, cuts) {
  const letters = [...word];
  return [0, ...cuts].map((start, index) => letters.slice(start, cuts[index]).join(""));
}

export function showMorphs({ word, joins }, cuts, shared = []) {
  const pieces = morphsOf(word, cuts).flatMap((morph, index) => {
    const before = joins.includes(cuts[index - 1]) ? JOINER : "";
    const after = joins.includes(cuts[index]) ? JOINER : "";
    const piece = make("span", { className: shared.includes(morph) ? "morph shared" : "morph" }, before + morph + after);
    return index ? [make("span", { className: "plus" }, "·"), piece] : [piece];
  });
  return make("bdi", { translate: false }, ...pieces);
}

function sameStart(one, other) {
  let size = 0;
  while (size < Math.min(one.length, COMPARED) && one[size] === other[size]) size += 1;
  return size;
}

// The answers that begin or end as the word does, or have one of its present morphs.
export function alike(word, cuts, answers) {
  const morphs = morphsOf(word, cuts);
  const letters = [...word];
  const likeness = (answer) => {
    const theirs = [...answer.word];
    const ends = [sameStart(letters, theirs), sameStart([...letters].reverse(), [...theirs].reverse())];
    const shared = morphsOf(answer.word, answer.readings[0]).filter((morph) => morphs.includes(morph));
    return Math.max(...ends) + shared.join("").length;
  };
  return answers
    .filter((answer) => answer.word !== word)
    .map((answer) => ({ answer, score: likeness(answer) }))
    .filter(({ score }) => score >= LEAST_LIKENESS)
    .sort((one, other) => other.score - one.score)
    .slice(0, MOST_ALIKE)
    .map(({ answer }) => answer);
}
