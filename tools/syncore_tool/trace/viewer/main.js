// The controls. `#step=N` at the end of the page's address opens it at that step.

const BIG_STRIDE = 100, GLIDE_SECONDS_MAX = 0.4;

let step = 0, player = null;
const timeline = new Timeline(target => act(() => goTo(target)));

function goTo(target) {
  step = clamp(target, 0, stepCount - 1);
  const threads = threadsAt(step), thread = trace.steps.thread[step], pinned = byId("scene").value;
  byId("caption").textContent = trace.texts[trace.steps.text[step]];
  byId("swatch").style.background = colourOf(thread);
  byId("position").textContent = `step ${(step + 1).toLocaleString("en")} of ` +
    `${stepCount.toLocaleString("en")}\n${timeText(trace.steps.time[step])}`;
  byId("slider").value = step;
  drawStage(pinned ? sceneWithTitle(pinned, step) : followedScene[step], threads, step);
  drawBuffers(step);
  byId("lap").textContent = lapTitle(lapAt(step));
  drawSource(threads, step);
  timeline.show(step);
}

function goAlongThread(way) {
  const own = stepsOfThread[trace.steps.thread[step]] ?? [];
  goTo(own[lastAtOrBefore(own, 1, step) + way] ?? step);
}

function setPlaying(playing) {
  const seconds = 1 / Number(byId("speed").value);
  clearInterval(player);
  player = playing && setInterval(() => {
    const goesRound = trace.laps.length > 0; // and then the last step, the report, is passed over
    goTo(goesRound && step >= stepCount - 2 ? trace.laps.at(-1) : step + 1);
    if (step === stepCount - 1) setPlaying(false);
  }, 1000 * seconds);
  byId("play").textContent = playing ? "Pause" : "Play";
  byId("stage").style.setProperty(
    "--glide", `${Math.min(playing ? 0.8 * seconds : Infinity, GLIDE_SECONDS_MAX)}s`);
}

function togglePlaying() {
  if (!player && step === stepCount - 1) goTo(0);
  setPlaying(!player);
}

// Any move by hand stops the playing.
function act(move) {
  setPlaying(false);
  move();
}

function showPanel(name) {
  for (const tab of document.querySelectorAll(".tab")) {
    tab.classList.toggle("chosen", tab.dataset.panel === name);
    byId(tab.dataset.panel).hidden = tab.dataset.panel !== name;
  }
}

// The id of a button, if there is one; its keys; and what they do.
const COMMANDS = [
  ["first", ["Home"], () => act(() => goTo(0))],
  ["last", ["End"], () => act(() => goTo(stepCount))],
  ["back", ["ArrowLeft", "PageUp"], stride => act(() => goTo(step - stride))],
  ["forward", ["ArrowRight", "PageDown"], stride => act(() => goTo(step + stride))],
  [null, ["ArrowUp"], () => act(() => goAlongThread(-1))],
  [null, ["ArrowDown"], () => act(() => goAlongThread(1))],
  ["lap", ["l", "L"], () => act(() => goTo(trace.laps[0] ?? step))],
  ["play", [" "], togglePlaying],
  ["zoom-in", ["+", "="], () => timeline.zoom(0.5)],
  ["zoom-out", ["-"], () => timeline.zoom(2)],
  ["zoom-all", ["0"], () => timeline.setView(0, Infinity)],
  ["axis", ["t", "T"], () => timeline.switchAxis()],
];

function goToAddress() {
  timeline.resize();
  goTo(Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1);
}

function listen() {
  const strideOf = event => event.shiftKey ? BIG_STRIDE : 1;
  for (const [id, , command] of COMMANDS.filter(([id]) => id))
    byId(id).onclick = event => command(strideOf(event));
  onkeydown = event => {
    const command = COMMANDS.find(([, keys]) => keys.includes(event.key))?.[2];
    const isForList = event.target.tagName === "SELECT" && /^( |Arrow(Up|Down))$/.test(event.key);
    if (!command || isForList || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    command(strideOf(event));
  };
  for (const tab of document.querySelectorAll(".tab"))
    tab.onclick = () => { showPanel(tab.dataset.panel); goTo(step); };
  byId("slider").oninput = event => act(() => goTo(Number(event.target.value)));
  byId("speed").onchange = () => setPlaying(Boolean(player));
  byId("scene").onchange = () => goTo(step);
  byId("warned").onclick = () => showPanel("report");
  byId("verdict").onclick = () => act(() => {
    goTo(stepCount);
    if (trace.report) showPanel("report");
  });
  onresize = () => { timeline.resize(); goTo(step); };
  onhashchange = goToAddress;
}

function showBadge(id, count, text) {
  byId(id).hidden = count === 0;
  byId(id).textContent = `${count.toLocaleString("en")} ${text}`;
}

function describeRun() {
  document.title = `${trace.title}: syncore trace`;
  byId("title").textContent = trace.title;
  byId("verdict").textContent = trace.failure ? `failed: ${trace.failure}` : "passed";
  byId("verdict").classList.toggle("failed", Boolean(trace.failure));
  showBadge("warned", trace.warnings.length, trace.warnings.length > 1 ? "warnings" : "warning");
  showBadge("dropped", trace.dropped, "earlier events dropped");
  byId("report").textContent = [trace.report, ...trace.warnings].filter(Boolean).join("\n");
  byId("report-tab").hidden = !byId("report").textContent;
  byId("lap").hidden = trace.laps.length === 0;
  byId("slider").max = stepCount - 1;
  for (const title of sceneTitles) addElement(byId("scene"), "option", "", title).value = title;
  byId("scene").hidden = sceneTitles.length < 2;
  trace.stats.forEach((cells, index) => {
    const row = addElement(byId("stats").firstChild, "tr");
    for (const text of cells) addElement(row, index === 0 ? "th" : "td", "", text);
  });
}

showPanel("source");
describeRun();
if (stepCount === 0) {
  byId("caption").textContent = "Nothing was recorded.";
} else {
  listen();
  goToAddress();
}
