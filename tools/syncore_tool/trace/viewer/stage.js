// Draws a scene. A thread's token stays the same element from step to step, so it glides.

const TOKEN_WIDTH = 152, TOKEN_HEIGHT = 36, TITLE_HEIGHT = 30, PADDING = 6;
const STATE_NAMES = ["running", "ready", "waiting"];

const tokens = new Map();
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `600 19px ${getComputedStyle(document.body).fontFamily}`;

function addShape(parent, tag, attributes, className, text) {
  const node = addElement(parent, tag, className, text);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

// Shortens the middle, because names tend to differ at the end.
function fitted(context, text, width) {
  const letters = [...text];
  for (let kept = letters.length; kept > 1; kept--) {
    const tail = Math.min(3, kept >> 1);
    const short = kept === letters.length
      ? text : `${letters.slice(0, kept - tail).join("")}\u2026${letters.slice(-tail).join("")}`;
    if (context.measureText(short).width <= width) return short;
  }
  return letters.length === 1 ? text : "";
}

// Text that is a little too long is set smaller, and only then shortened.
function addText(parent, attributes, className, text, width) {
  const scale = clamp(width / ruler.measureText(text).width, 0.8, 1);
  const shown = fitted(ruler, text, width / scale + 1);
  const node = addShape(parent, "text", attributes, className, shown);
  if (scale < 1) node.style.fontSize = `${19 * scale}px`;
}

// The centres of the places for tokens in a box, the head of a queue first.
function slotsOf(box) {
  const top = box.y + (box.title ? TITLE_HEIGHT : 0), height = box.y + box.h - top;
  if (box.style === "room") return [{x: box.x + box.w / 2, y: box.y + box.h / 2, scale: 1.55}];
  const columns = Math.max(1, Math.floor((box.w - PADDING) / (TOKEN_WIDTH + PADDING)));
  const rows = Math.max(1, Math.floor(height / (TOKEN_HEIGHT + PADDING)));
  const across = (box.w - PADDING) / columns, down = rows > 1 ? TOKEN_HEIGHT + PADDING : height;
  return Array.from({length: columns * rows}, (_, index) => ({
    x: box.x + PADDING / 2 + (index % columns + 0.5) * across,
    y: top + (Math.floor(index / columns) + 0.5) * down, scale: 1,
  }));
}

// A gap in the room's wall, and an arrow that points in through it.
function drawDoor(group, {x, y, w, h}, side) {
  const [left, top, angle] = {left: [x, y + 52, 0], right: [x + w, y + 52, 180],
                              bottom: [x + w / 2, y + h, -90]}[side];
  const door = addShape(group, "g", {transform: `translate(${left} ${top}) rotate(${angle})`});
  addShape(door, "path", {d: "M0 -26V26"}, "door");
  addShape(door, "path", {d: "M-28 -4h18v-8l16 12l-16 12v-8h-18z"}, "way");
}

function drawBox(box, unseen) {
  const {x, y, w, h, style = "", title, label} = box;
  const group = addElement(byId("boxes"), "g", `box ${style} ${box.active ? "active" : ""}`);
  addShape(group, "rect", {x, y, width: w, height: h, rx: 10});
  if (title) addText(group, {x: x + 12, y: y + 17}, "", title, w - (unseen ? 70 : 24));
  if (unseen) addText(group, {x: x + w - 8, y: y + (title ? 17 : 2)}, "note", `+${unseen}`, 70);
  if (label && style === "lock") addText(group, {x: x + w / 2, y: y + h / 2}, "permits", label, w);
  else if (label) addText(group, {x, y: y + h / 2}, "", label, w - 10);
  for (const side of box.doors ?? []) drawDoor(group, box, side);
}

function makeToken(thread) {
  const token = addElement(byId("tokens"), "g"), name = trace.threads[thread].name;
  paint(token, thread);
  addElement(token, "title", "", name);
  addShape(token, "rect", {x: -TOKEN_WIDTH / 2, y: -TOKEN_HEIGHT / 2, width: TOKEN_WIDTH,
                           height: TOKEN_HEIGHT, rx: TOKEN_HEIGHT / 2});
  addText(token, {}, "", name, TOKEN_WIDTH - 14);
  return token;
}

// A thread that holds one thing and waits for another has a token at each.
function placeToken(thread, box, slot, placed) {
  let key = `${thread.id}`;
  if (placed.has(key)) key += `@${box.x},${box.y}`;
  placed.add(key);
  if (!tokens.has(key)) tokens.set(key, makeToken(thread.id));
  const token = tokens.get(key);
  token.setAttribute("class", `token ${STATE_NAMES[thread.state]}`);
  token.dataset.place = box.title ?? "";
  token.style.transform = `translate(${slot.x}px, ${slot.y}px) scale(${slot.scale})`;
}

function drawStage(scene, threads, step) {
  const placed = new Set(), threadWithId = new Map(threads.map(thread => [thread.id, thread]));
  byId("scene-title").textContent = sceneTitle(scene);
  byId("scene-note").textContent = trace.objects[scene]?.discipline ?? "";
  byId("boxes").replaceChildren();
  const boxes = boxesOf(scene, threads, step);
  for (const box of [...boxes.filter(box => box.isQueue), ...boxes.filter(box => !box.isQueue)]) {
    const slots = slotsOf(box), seen = box.threads.slice(0, slots.length);
    if (box.style === "outside") seen.sort((a, b) => a - b);
    drawBox(box, box.threads.length - seen.length);
    seen.forEach((id, index) => placeToken(threadWithId.get(id), box, slots[index], placed));
  }
  for (const [key, token] of tokens) {
    if (placed.has(key)) continue;
    token.remove();
    tokens.delete(key);
  }
}

// A row for each thread that ever buffers a store, so that the rows stay put from step to step.
function drawBuffers(step) {
  byId("buffers").replaceChildren();
  trace.threads.forEach(({name, stores}, thread) => {
    if (stores.length === 0) return;
    const row = addElement(byId("buffers"), "div");
    paint(row, thread);
    addElement(row, "b", "", `${name}'s store buffer`);
    for (const variable of storesAt(thread, step)) addElement(row, "span", "chip", variable);
  });
  byId("buffers").hidden = !byId("buffers").firstChild;
}
