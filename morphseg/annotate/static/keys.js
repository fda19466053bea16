// The keyboard.

import { byId } from "./dom.js";
import { moveFocus, pressNumber } from "./ruler.js";

// On a keyboard without Latin letters or digits, a key goes by its place.
function nameOf(event) {
  if (/^[a-z0-9]$/i.test(event.key)) return event.key.toLowerCase();
  return /^(?:Key|Digit)(.)$/.exec(event.code)?.[1].toLowerCase() ?? event.key;
}

function moveInList(event) {
  const stops = [byId("filter"), ...byId("answers").querySelectorAll("button")];
  const now = stops.indexOf(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1, Enter: now === 0 ? 1 : 0 }[event.key];
  if (now < 0 || !step) return false;
  stops[now + step]?.focus();
  return true;
}

function handle(event, commands) {
  const name = nameOf(event);
  const typing = event.target === byId("filter");
  if (event.ctrlKey || event.metaKey) {
    if (name !== "z" || typing || event.shiftKey) return false;
    if (!event.repeat) commands.u();
    return true;
  }
  if (moveInList(event)) return true;
  if (typing && name !== "Escape") return false;
  if (name === "Enter" && event.target.matches("button, summary") && !byId("gaps").contains(event.target)) return false;
  if (name === "ArrowLeft" || name === "ArrowRight") moveFocus(name === "ArrowLeft" ? -1 : 1);
  else if (/^\d$/.test(name)) pressNumber(name);
  else if (!Object.hasOwn(commands, name)) return name === " " && event.target === byId("ruler");
  else if (!event.repeat) commands[name](); // a key held down must not accept words unseen
  return true;
}

export function listenToKeys(commands) {
  document.addEventListener("keydown", (event) => {
    if (event.altKey || event.isComposing || byId("main").hidden) return;
    if (handle(event, commands)) event.preventDefault();
  });
}
