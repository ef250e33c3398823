// The trace, and how things stand after any step of it. page.py writes the data:
//
//   steps      a column each for time (ns), thread, object and text; -1 means none
//   threads    name; states, a flat list of STATE_FIELDS; holds, lists of HOLD_FIELDS, in each of
//              which the holds do not overlap; stores, a flat list of STORE_FIELDS, oldest first;
//              sites, a flat list of a step and where the thread is from then on
//   objects    type, name, whole, part, discipline; permits, a flat list of step and value
//   variables  name; values, a flat list of step and value
//   output     a flat list of step and text
//   arrows     a flat list of step, waker and woken
//   laps       if the run ends in an endless loop, the step at which each round of it begins
//   sites      file and line
//   report     clauses, each with its text, deed, thread, site and step; so is each of `warnings`
//
// A span is in force from its step `begin`, up to but not at its step `end`. Nothing is replayed:
// every question is a binary search, so a jump costs no more than a step.
"use strict";

const trace = JSON.parse(document.getElementById("data").textContent);
const stepCount = trace.steps.time.length;

const NONE = -1;
const RUNNING = 0, READY = 1, WAITING = 2;
const BEGIN = 0, END = 1, STATE = 2, OBJECT = 3, TEXT = 4, RANK = 5, ARRIVAL = 6, AWAITS = 7;
const STATE_FIELDS = 8;
const HELD = 2, HOLD_FIELDS = 3;
const VARIABLE = 2, STORE_FIELDS = 3;
const PART_ENTRY = 1, PART_URGENT = 2, PART_CONDITION = 3;

const THREAD_COLOURS = 9;

// The name of the thread's colour in style.css.
const colourOf = thread => `--t${thread <= 0 ? 0 : 1 + (thread - 1) % THREAD_COLOURS}`;
const paint = (node, thread) => node.style.setProperty("--colour", `var(${colourOf(thread)})`);
const byId = id => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const inOrder = new Intl.Collator("en", {numeric: true}).compare;

// Scrolls the panel, and not the window, if the node is within `margin` of its edge.
function keepInView(panel, node, margin) {
  const top = node.offsetTop - panel.scrollTop;
  if (top < margin || top + node.offsetHeight > panel.clientHeight - margin)
    panel.scrollTop = node.offsetTop + (node.offsetHeight - panel.clientHeight) / 2;
}

// All text goes into the page through here or through textContent, and so is never read as markup.
function addElement(parent, tag, className = "", text = "") {
  const node = parent.appendChild(document.createElement(tag));
  if (className) node.className = className;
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

function siteOf(thread, step) {
  const sites = trace.threads[thread]?.sites ?? [];
  return sites[lastAtOrBefore(sites, 2, step) + 1] ?? NONE;
}

// The threads that are alive after the step. Those that wait come in the order of their queues.
function threadsAt(step) {
  const alive = [];
  trace.threads.forEach(({states, holds}, id) => {
    const span = spanAt(states, STATE_FIELDS, step);
    if (!span) return;
    alive.push({
      id, state: span[STATE], waitsIn: span[OBJECT], rank: span[RANK], arrival: span[ARRIVAL],
      holds: holds.map(level => spanAt(level, HOLD_FIELDS, step)?.[HELD]),
      awaits: span[AWAITS], text: span[TEXT], site: siteOf(id, step),
    });
  });
  return alive.sort((a, b) => a.rank - b.rank || a.arrival - b.arrival);
}

// The stores that wait in the thread's buffer, oldest first. They leave in order.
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
