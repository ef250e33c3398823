// What the stage can show, and which of those scenes goes with each step.

const BOARD = -2, CIRCLE = -3; // the numbers of those scenes; a monitor's has the monitor's

const waitersIn = (threads, object) => threads.filter(({waitsIn}) => waitsIn === object);
const holdersOf = (threads, object) => threads.filter(({holds}) => holds.includes(object));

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
const names = [...lineOfName.keys()].sort(inOrder);
const isRoom = name => piecesOf.has(lineOfName.get(name)[1]);
const boardLines = names.filter(name => !isRoom(name)).map(name => lineOfName.get(name));
const hasCircle = trace.failure === "deadlock" && circleAmong(threadsAt(stepCount - 1)).length > 0;
const sceneTitles = [...names.filter(isRoom), ...(boardLines.length ? [sceneTitle(BOARD)] : []),
                     ...(hasCircle ? [sceneTitle(CIRCLE)] : [])];

function sceneWithTitle(title, step) {
  if (title === sceneTitle(CIRCLE)) return CIRCLE;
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
}, used.size ? sceneOf([...used][0]) : BOARD);
if (hasCircle) followedScene[stepCount - 1] = CIRCLE;

function sceneTitle(scene) {
  if (scene === CIRCLE) return "The circle of waits";
  if (scene === BOARD) return boardLines.length ? "Locks and semaphores" : "Threads";
  const {type, name} = trace.objects[scene];
  return name.startsWith(`${type} `) ? name : `${type} ${name}`;
}

// At most `most` of the objects, in their own order: the step's, those in use, then the nearest.
function mostTelling(objects, most, threads, focus) {
  if (objects.length <= most) return objects;
  const busy = new Set(threads.flatMap(thread => [thread.waitsIn, ...thread.holds]));
  const distance = id => id === focus ? -1 : busy.has(id) ? 0 : 1 + Math.abs(id - focus);
  const chosen = new Set([...objects].sort((a, b) => distance(a) - distance(b)).slice(0, most));
  return objects.filter(id => chosen.has(id));
}
