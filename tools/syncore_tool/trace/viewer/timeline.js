// Draws the lanes. Only what is in view is drawn, and of that at most one span a pixel, so
// the cost depends on the size of the window and not on the length of the trace.

const STEPS_IN_FIRST_VIEW = 40, STEPS_IN_CLOSEST_VIEW = 4, ARROWS_MAX = 300, HOLD_LEVELS_MAX = 2;
const LANE_REMS_MIN = 1.35, LANE_REMS_MAX = 1.7, STEP_REMS_MIN = 1.2;
const INK = "--ink", FAINT = "--faint", PAPER = "--paper", ALARM = "--alarm", LOOP_INK = "--t8";
const PALE = 0.22;

const threadNames = [...new Set(trace.threads.map(({name}) => name))];
const objectNames = [...new Set(trace.objects.map(({name}) => name))];

class Timeline {
  constructor(goTo) {
    this.canvas = byId("timeline");
    this.context = this.canvas.getContext("2d");
    this.byTime = false;
    this.step = 0;
    this.from = 0; // the view, in steps or in nanoseconds
    this.resize();
    this.extent = Math.min(STEPS_IN_FIRST_VIEW, this.span / this.rem / STEP_REMS_MIN);
    this.listen(goTo);
  }

  // Where a step begins on the axis. The last one is given some room too.
  positionOf(step) {
    if (!this.byTime) return step;
    return step < stepCount ? trace.steps.time[step] : 1.01 * trace.steps.time.at(-1) + 1;
  }

  stepAt(position) {
    const step = this.byTime ? lastAtOrBefore(trace.steps.time, 1, position) : Math.floor(position);
    return clamp(step, 0, stepCount - 1);
  }

  xOf(step) { return this.left + (this.positionOf(step) - this.from) / this.extent * this.span; }
  positionAt(x) { return this.from + (x - this.left) / this.span * this.extent; }

  middleOf(thread) {
    const lane = this.lanes.indexOf(laneOf[thread]);
    return this.top + (lane + 0.42) * this.lane - byId("lanes").scrollTop;
  }

  laneHeight(count, room) {
    return clamp((room - this.top) / count, LANE_REMS_MIN * this.rem, LANE_REMS_MAX * this.rem);
  }

  threadsInView(lane) {
    return threadsIn(lane, this.stepAt(this.from), this.stepAt(this.from + this.extent));
  }

  // When there is not room for all the lanes, those that are empty in the view are left out.
  chooseLanes() {
    const allFit = this.top + lanes.length * LANE_REMS_MIN * this.rem <= this.height + 1;
    this.lanes = lanes.filter(lane => allFit || this.threadsInView(lane).length > 0);
    this.lane = this.laneHeight(this.lanes.length, this.height);
    const needed = Math.floor(this.top + this.lanes.length * this.lane);
    byId("lanes-extent").style.height = `${Math.max(needed, this.height)}px`;
  }

  allowed(extent) {
    return Math.min(Math.max(extent, this.byTime ? 1000 : STEPS_IN_CLOSEST_VIEW),
                    this.positionOf(stepCount));
  }

  setView(from, extent) {
    this.extent = this.allowed(extent);
    this.from = clamp(from, 0, this.positionOf(stepCount) - this.extent);
    this.chooseLanes();
    this.draw();
  }

  // The position `around` stays where it is on the screen. Without one, the step is centred.
  zoom(factor, around) {
    const extent = this.allowed(this.extent * factor);
    const share = around === undefined ? 0.5 : (around - this.from) / this.extent;
    this.setView((around ?? this.positionOf(this.step)) - share * extent, extent);
  }

  slide(share) { this.setView(this.from + share * this.extent, this.extent); }

  switchAxis() {
    const first = this.stepAt(this.from), last = this.stepAt(this.from + this.extent) + 1;
    this.byTime = !this.byTime;
    this.setView(this.positionOf(first), this.positionOf(last) - this.positionOf(first));
  }

  show(step) {
    const place = (this.positionOf(step) - this.from) / this.extent;
    const isInView = place >= 0.04 && place <= 0.92;
    this.step = step;
    this.setView(isInView ? this.from : this.positionOf(step) - this.extent / 2, this.extent);
    const panel = byId("lanes"), lane = this.lanes.indexOf(laneOf[trace.steps.thread[step]]);
    if (lane >= 0) { // a change brings a scroll event, and so another drawing
      const least = this.top + (lane + 1) * this.lane - this.height;
      panel.scrollTop = clamp(panel.scrollTop, least, lane * this.lane);
    }
  }

  listen(goTo) {
    let press = null;
    this.canvas.onpointerdown = event => {
      press = {x: event.offsetX, from: this.from, dragged: false};
      this.canvas.setPointerCapture(event.pointerId);
    };
    this.canvas.onpointermove = ({offsetX}) => {
      if (press && (press.dragged ||= Math.abs(offsetX - press.x) > 4))
        this.setView(press.from - (offsetX - press.x) / this.span * this.extent, this.extent);
    };
    this.canvas.onpointerup = ({offsetX}) => {
      if (press && !press.dragged && offsetX >= this.left)
        goTo(this.stepAt(this.positionAt(offsetX)));
      press = null;
    };
    this.canvas.onpointercancel = () => { press = null; };
    this.canvas.addEventListener("wheel", event => {
      if (event.offsetX < this.left) return; // over the names, the wheel scrolls the lanes
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
        this.setView(this.from + event.deltaX / this.span * this.extent, this.extent);
      else
        this.zoom(Math.exp(clamp(event.deltaY, -150, 150) / 300), this.positionAt(event.offsetX));
    }, {passive: false});
    byId("lanes").onscroll = () => this.draw();
  }

  resize() {
    const {fontSize, fontFamily} = this.style = getComputedStyle(document.documentElement);
    this.colours = {};
    const rem = this.rem = parseFloat(fontSize), count = lanes.length;
    const font = `600 ${0.9 * rem}px ${fontFamily}`, tallest = 0.24 * innerHeight;
    this.axis = 1.3 * rem;
    this.top = this.axis * (trace.laps.length ? 2 : 1);
    this.lane = this.laneHeight(count, tallest);
    this.height = Math.floor(Math.min(this.top + count * this.lane, tallest));
    this.width = byId("lanes").clientWidth;
    byId("lanes").style.height = this.canvas.style.height = `${this.height}px`;
    this.canvas.width = this.width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(this.context, {font, textBaseline: "middle"});
    const widest = trace.threads.reduce(
      (width, {name}) => Math.max(width, this.context.measureText(name).width), 2 * rem);
    this.left = Math.min(widest, 12 * rem, this.width / 4) + 1.1 * rem;
    this.span = this.width - this.left - 0.7 * rem;
  }

  // Calls `draw(at, x, width)` for the spans in view, but not twice for the same pixel.
  eachSpan(list, size, draw) {
    const right = this.left + this.span;
    let at = Math.max(lastAtOrBefore(list, size, this.stepAt(this.from)), 0);
    while (at < list.length && this.xOf(list[at + BEGIN]) <= right) {
      const x = Math.max(this.xOf(list[at + BEGIN]), this.left);
      const end = Math.min(this.xOf(list[at + END]), right);
      if (end > x) draw(at, x, Math.max(end - x, 1));
      at += size;
      if (end - x < 1)
        at = Math.max(at, lastAtOrBefore(list, size, this.stepAt(this.positionAt(x + 1))));
    }
  }

  colour(name) { return this.colours[name] ??= this.style.getPropertyValue(name); }

  fill(colour, x, y, width, height, opacity = 1) {
    Object.assign(this.context, {fillStyle: this.colour(colour), globalAlpha: opacity});
    this.context.fillRect(x, y, width, height);
    this.context.globalAlpha = 1;
  }

  write(colour, text, x, y, width = Infinity, family = []) {
    this.context.fillStyle = this.colour(colour);
    this.context.fillText(fitted(this.context, text, width, family), x, y);
  }

  // Where there is no room for `buffer.not_full`, `not_full` will do.
  labelWait(span, x, y, width) {
    const text = trace.texts[span[TEXT]], fits = this.context.measureText(text).width <= width;
    this.write(INK, fits ? text : trace.objects[span[OBJECT]]?.name ?? text, x, y, width,
               objectNames);
  }

  // A lane bears the name of the thread that has it at the step.
  drawLane(lane) {
    const threads = this.threadsInView(lane), y = this.middleOf(lane[1]);
    const named = threads.findLast(thread => birthOf(thread) <= this.step) ?? threads[0] ?? lane[1];
    this.write(colourOf(named), trace.threads[named].name, 0.5 * this.rem, y,
               this.left - this.rem, threadNames);
    for (const thread of threads) this.drawThread(thread, y);
  }

  drawThread(thread, y) {
    const {states, holds} = trace.threads[thread], {rem} = this, colour = colourOf(thread);
    const half = 0.35 * this.lane, bar = 0.09 * this.lane;
    this.eachSpan(states, STATE_FIELDS, (at, x, width) => {
      const state = states[at + STATE], opacity = state === RUNNING ? 1 : PALE;
      if (state === READY) this.fill(colour, x, y - 1, width, 2);
      else this.fill(colour, x, y - half, width - (width > 8), 2 * half, opacity);
      if (state === WAITING && width > 3.5 * rem)
        this.labelWait(states.slice(at, at + STATE_FIELDS), x + 0.3 * rem, y, width - 0.6 * rem);
    });
    holds.slice(0, HOLD_LEVELS_MAX).forEach((level, depth) => {
      this.eachSpan(level, HOLD_FIELDS, (_, x, width) => this.fill(
        INK, x, y + half + 1 + depth * (bar + 1), width - (width > 8), bar, width > 1 ? 1 : PALE));
    });
  }

  drawArrow(step, waker, woken) {
    const {context} = this, x = this.xOf(step), head = 0.3 * this.rem;
    const from = this.middleOf(waker), to = this.middleOf(woken), way = Math.sign(to - from);
    if (x < this.left) return;
    context.strokeStyle = context.fillStyle = this.colour(step === this.step ? ALARM : INK);
    context.lineWidth = (step === this.step ? 0.2 : 0.09) * this.rem;
    context.stroke(new Path2D(`M${x} ${from}V${to - way * head}`));
    context.fill(new Path2D(`M${x} ${to}l${head} ${-2 * way * head}h${-2 * head}z`));
  }

  drawArrows() {
    const {arrows} = trace, first = lastAtOrBefore(arrows, 3, this.stepAt(this.from) - 1) + 3;
    const last = lastAtOrBefore(arrows, 3, this.stepAt(this.from + this.extent));
    if ((last - first) / 3 > ARROWS_MAX) return; // they would only blacken the picture
    for (let at = first; at <= last; at += 3) this.drawArrow(...arrows.slice(at, at + 3));
  }

  drawAxis() {
    const rough = this.extent / this.span * 8 * this.rem;
    const power = 10 ** Math.floor(Math.log10(rough));
    const every = Math.max(1, power * [1, 2, 5, 10].find(factor => power * factor >= rough));
    const origin = this.byTime ? 0 : 1; // steps are counted from 1
    this.fill(PAPER, 0, 0, this.width, this.top);
    for (let tick = Math.ceil((this.from + origin) / every) * every;
         tick - origin < this.from + this.extent; tick += every) {
      const x = this.left + (tick - origin - this.from) / this.extent * this.span;
      this.fill(FAINT, x, 0.3 * this.axis, 1, 0.7 * this.axis);
      const text = this.byTime ? timeText(tick) : tick.toLocaleString("en");
      this.write(FAINT, text, x + 4, this.axis / 2);
    }
  }

  // Each round of the loop has a band behind the lanes, and its title in a strip above them.
  drawLaps(y, height, hasTitles) {
    trace.laps.forEach((begin, index) => {
      const x = Math.max(this.xOf(begin), this.left);
      const end = Math.min(this.xOf(trace.laps[index + 1] ?? stepCount - 1), this.left + this.span);
      if (end <= x) return;
      this.fill(LOOP_INK, x, y, end - x - 2, height, hasTitles ? 1 : PALE / 2);
      if (hasTitles) this.write(PAPER, lapTitle(index + 1), x + 6, y + height / 2, end - x - 12);
    });
  }

  draw() {
    const first = Math.floor(byId("lanes").scrollTop / this.lane);
    const seen = this.lanes.slice(first, first + Math.ceil(this.height / this.lane) + 1);
    const x = this.xOf(this.step), width = Math.max(this.xOf(this.step + 1) - x, 3);
    this.context.clearRect(0, 0, this.width, this.height);
    this.drawLaps(this.top, this.height, false);
    if (x >= this.left) this.fill("--marker", x, this.top, width, this.height);
    for (const lane of seen) this.drawLane(lane);
    if (x >= this.left) this.fill(ALARM, x - 1, this.top, 2, this.height);
    this.drawArrows();
    this.drawAxis();
    this.drawLaps(this.axis, this.top - this.axis, true);
    byId("axis").textContent = this.byTime ? "by time" : "by steps";
  }
}
