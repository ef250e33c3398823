// The trace, and how things stand after any step of it. page.py writes the data:
//
//   steps     a column each for time (ns), thread, site, object and text; -1 means none
//   threads   name; states, a flat list of STATE_FIELDS; holds, lists of HOLD_FIELDS, in each of
//             which the holds do not overlap; stores, a flat list of STORE_FIELDS, oldest first
//   objects   type, name, whole, part, discipline; permits, a flat list of step and value
//   arrows    a flat list of step, waker and woken
//   laps      if the run ends in an endless loop, the step at which each round of it begins
//   sites     file, line and function
//
// A span is in force from its step `begin`, up to but not at its step `end`. Nothing is replayed:
// every question is a binary search, so a jump costs no more than a step.
"use strict";

const trace = JSON.parse(document.getElementById("data").textContent);
const stepCount = trace.steps.time.length;

const NONE = -1;
const RUNNING = 0, READY = 1, WAITING = 2;
const BEGIN = 0, END = 1, STATE = 2, OBJECT = 3, TEXT = 4, RANK = 5, ARRIVAL = 6, STATE_FIELDS = 7;
const HELD = 2, HOLD_FIELDS = 3;
const VARIABLE = 2, STORE_FIELDS = 3;
const PART_ENTRY = 1, PART_URGENT = 2, PART_CONDITION = 3;

// Dark enough to carry white text, and told apart by most colour-blind eyes.
const COLOURS = ["#56637a", "#1c5fd4", "#c2500a", "#0b7d5b", "#a3319a", "#8a6a00", "#0a7894",
                 "#c0243c", "#5b45c9", "#4f7a12"];

const colourOf = thread => COLOURS[thread <= 0 ? 0 : 1 + (thread - 1) % (COLOURS.length - 1)];
const byId = id => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function tintOf(thread) {
  const channels = colourOf(thread).match(/\w\w/g).map(pair => parseInt(pair, 16));
  return `rgb(${channels.map(channel => Math.round(255 - 0.18 * (255 - channel)))})`;
}

function paint(node, thread) {
  node.style.setProperty("--colour", colourOf(thread));
  node.style.setProperty("--tint", tintOf(thread));
}

// All text goes into the page through here or through textContent, and so is never read as markup.
function addElement(parent, tag, className = "", text = "") {
  const node = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  node.setAttribute("class", className);
  node.textContent = text;
  return node;
}

// In a flat list of records of `size` fields, in order of their first: where the last record whose
// first field is at most `key` starts. Negative if there is none.
function lastAtOrBefore(list, size, key) {
  let low = 0, high = list.length / size;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle * size] <= key) low = middle + 1;
    else high = middle;
  }
  return (low - 1) * size;
}

function spanAt(list, size, step) {
  const at = lastAtOrBefore(list, size, step);
  return at >= 0 && step < list[at + END] ? list.slice(at, at + size) : null;
}

const stepsOfThread = trace.threads.map(() => []);
trace.steps.thread.forEach((thread, step) => stepsOfThread[thread]?.push(step));

// The threads that are alive after the step. Those that wait come in the order of their queues.
function threadsAt(step) {
  const alive = [];
  trace.threads.forEach(({states, holds}, id) => {
    const span = spanAt(states, STATE_FIELDS, step);
    if (!span) return;
    const latest = stepsOfThread[id][lastAtOrBefore(stepsOfThread[id], 1, step)];
    alive.push({
      id, state: span[STATE], waitsIn: span[OBJECT], rank: span[RANK], arrival: span[ARRIVAL],
      holds: holds.map(level => spanAt(level, HOLD_FIELDS, step)?.[HELD]),
      site: trace.steps.site[latest] ?? NONE,
    });
  });
  return alive.sort((a, b) => a.rank - b.rank || a.arrival - b.arrival);
}

// The variables for which stores wait in the thread's buffer, oldest first. They leave in order.
function storesAt(thread, step) {
  const {stores} = trace.threads[thread], waiting = [];
  for (let at = lastAtOrBefore(stores, STORE_FIELDS, step); stores[at + END] > step;
       at -= STORE_FIELDS)
    waiting.unshift(trace.texts[stores[at + VARIABLE]]);
  return waiting;
}

// Which round of the loop the step is in, from 1; or 0 on the way in.
const lapAt = step => lastAtOrBefore(trace.laps, 1, step) + 1;
const lapTitle = lap => lap ? `the loop, round ${lap}` : "the way in";

function permitsAt(object, step) {
  const permits = trace.objects[object].permits;
  return permits[lastAtOrBefore(permits, 2, step) + 1] ?? 0;
}

function timeText(nanoseconds) {
  const [size, unit] = [[1e9, "s"], [1e6, "ms"]].find(([size]) => nanoseconds >= size)
                       ?? [1e3, "\u00b5s"];
  return `${Number((nanoseconds / size).toFixed(size > 1e6 ? 6 : 3))} ${unit}`;
}
