// What the stage shows: a monitor as a room with its queues, or a board of all the simpler objects.
// A scene is laid out as boxes, in the stage's own units, each with the threads that are in it.

const STAGE_WIDTH = 1000, FLOOR = 404, MARGIN = 10, GAP = 10, HEADINGS = 36;
const CONDITIONS_MAX = 10, CONDITION_ROWS = 5, BOARD_MAX = 14, BOARD_ROWS = 7;
const BOARD = -2; // the number of that scene; a monitor's has the monitor's

const piecesOf = new Map();
trace.objects.forEach(({whole, part, discipline}, id) => {
  if ((part || discipline) && !piecesOf.has(whole)) piecesOf.set(whole, []);
  if (part) piecesOf.get(whole).push(id);
});
for (const pieces of piecesOf.values())
  pieces.sort((a, b) => trace.objects[a].part - trace.objects[b].part);

// Objects can bear the same name one after another. Such a line has one place in lists and on the
// board: it is a flat list of the step at which each is first used, and its number.
const lineOfName = new Map(), used = new Set();
trace.steps.object.forEach((object, step) => {
  const whole = trace.objects[object]?.whole;
  if (whole === undefined || used.has(whole)) return;
  used.add(whole);
  const name = sceneTitle(whole);
  if (!lineOfName.has(name)) lineOfName.set(name, []);
  lineOfName.get(name).push(step, whole);
});

const bearerAt = (line, step) => line[Math.max(lastAtOrBefore(line, 2, step), 0) + 1];
const names = [...lineOfName.keys()].sort(new Intl.Collator("en", {numeric: true}).compare);
const isRoom = name => piecesOf.has(lineOfName.get(name)[1]);
const boardLines = names.filter(name => !isRoom(name)).map(name => lineOfName.get(name));
const sceneTitles = [...names.filter(isRoom), ...(boardLines.length ? [sceneTitle(BOARD)] : [])];

function sceneWithTitle(title, step) {
  return lineOfName.has(title) ? bearerAt(lineOfName.get(title), step) : BOARD;
}

function sceneOf(object) {
  const whole = trace.objects[object].whole;
  return piecesOf.has(whole) ? whole : BOARD;
}

// The scene of the latest step that has an object, or else of the first.
const followedScene = [];
trace.steps.object.reduce((scene, object, step) => {
  return followedScene[step] = object === NONE ? scene : sceneOf(object);
}, trace.objects.length ? sceneOf(trace.steps.object.find(object => object !== NONE)) : BOARD);

function sceneTitle(scene) {
  if (scene === BOARD) return boardLines.length ? "Locks and semaphores" : "Threads";
  const {type, name} = trace.objects[scene];
  return name.startsWith(`${type} `) ? name : `${type} ${name}`;
}

const waitersIn = (threads, object) => threads.filter(t => t.waitsIn === object).map(t => t.id);
const holdersOf = (threads, object) => threads.filter(t => t.holds.includes(object)).map(t => t.id);

// At most `most` of the objects, in their own order: the step's, those in use, then the nearest.
function mostTelling(objects, most, threads, focus) {
  if (objects.length <= most) return objects;
  const busy = new Set(threads.flatMap(thread => [thread.waitsIn, ...thread.holds]));
  const distance = id => id === focus ? -1 : busy.has(id) ? 0 : 1 + Math.abs(id - focus);
  const chosen = new Set([...objects].sort((a, b) => distance(a) - distance(b)).slice(0, most));
  return objects.filter(id => chosen.has(id));
}

// Cell `index` of `count` in the area, going down and then across.
function cell(area, index, count, rowsMax, tallest) {
  const columns = Math.ceil(count / rowsMax), rows = Math.ceil(count / columns);
  const w = (area.w + GAP) / columns, h = Math.min((area.h + GAP) / rows, tallest + GAP);
  return {x: area.x + Math.floor(index / rows) * w, y: area.y + index % rows * h,
          w: w - GAP, h: h - GAP};
}

function monitorBoxes(monitor, threads, focus) {
  const pieces = piecesOf.get(monitor), height = FLOOR - MARGIN;
  const queue = (object, title, place) => ({
    ...place, title, isQueue: true, active: object === focus, threads: waitersIn(threads, object),
  });
  const piece = part => pieces.find(id => trace.objects[id].part === part);
  const all = pieces.filter(id => trace.objects[id].part >= PART_CONDITION);
  const conditions = mostTelling(all, CONDITIONS_MAX, threads, focus);
  const room = {x: 236, y: MARGIN, w: all.length ? 340 : 500, h: 214};
  const wing = {x: room.x + room.w + 34, y: MARGIN, w: 380, h: height};
  const below = room.y + room.h + 34;
  return [
    queue(piece(PART_ENTRY), "entry queue", {x: MARGIN, y: MARGIN, w: 192, h: height}),
    {...room, style: "room", title: "inside", threads: holdersOf(threads, monitor),
     doors: all.length ? ["left", "bottom", "right"] : ["left", "bottom"]},
    queue(piece(PART_URGENT), "urgent queue", {x: room.x, y: below, w: room.w, h: FLOOR - below}),
    ...conditions.map((id, index) => queue(
      id, `condition ${trace.objects[id].name}`,
      cell(wing, index, conditions.length, CONDITION_ROWS, height))),
  ];
}

// A row for each object: its name, its holder or its permits, and its queue.
function boardBoxes(threads, focus, step) {
  const all = boardLines.map(line => bearerAt(line, step));
  const objects = mostTelling(all, BOARD_MAX, threads, focus);
  const area = {x: MARGIN, y: HEADINGS, w: STAGE_WIDTH - 2 * MARGIN, h: FLOOR - HEADINGS};
  return objects.flatMap((id, index) => {
    const {x, y, w, h} = cell(area, index, objects.length, BOARD_ROWS, 76);
    const {type, name} = trace.objects[id], wide = objects.length <= BOARD_ROWS;
    const label = wide ? 270 : 130, lock = wide ? 200 : 176, active = id === focus;
    const holders = holdersOf(threads, id), permits = permitsAt(id, step);
    const empty = {semaphore: `${permits} permit${permits === 1 ? "" : "s"}`, mutex: "free"}[type];
    const heading = (text, left) =>
      ({x: left + 10, y: 0, w: lock, h: HEADINGS, style: "label", threads: [], label: text});
    return [
      ...(y === area.y ? [heading("held by", x + label), heading("queue", x + label + lock)] : []),
      {x, y, w: label, h, style: "label", active, threads: [],
       label: wide ? sceneTitle(id) : name},
      {x: x + label, y, w: lock - GAP, h, style: empty ? "lock" : "label", active, threads: holders,
       label: holders.length ? "" : empty},
      {x: x + label + lock, y, w: w - label - lock, h, isQueue: true,
       threads: waitersIn(threads, id)},
    ];
  });
}

function boxesOf(scene, threads, step) {
  const focus = trace.steps.object[step];
  const boxes = scene === BOARD ? boardBoxes(threads, focus, step)
                                : monitorBoxes(scene, threads, focus);
  const placed = new Set(boxes.flatMap(box => box.threads));
  const others = threads.filter(thread => !placed.has(thread.id))
    .sort((a, b) => (b.state === RUNNING) - (a.state === RUNNING));
  return [...boxes, {x: 0, y: FLOOR + 2, w: STAGE_WIDTH, h: 72, style: "outside",
                     title: scene === BOARD ? "elsewhere" : "outside",
                     threads: others.map(thread => thread.id)}];
}
