// The shared variables, the store buffers, and what the program has printed so far.

const OUTPUT_LINES = 200;

trace.variables.sort((a, b) => inOrder(a.name, b.name));

function drawVariables(step) {
  const row = byId("variables");
  row.replaceChildren();
  for (const {name, values} of trace.variables) {
    const at = lastAtOrBefore(values, 2, step), hasChanged = at > 0 && values[at] === step;
    const cell = addElement(row, "span", hasChanged ? "variable changed" : "variable",
                            `${withoutFolders(name)} = `);
    if (hasChanged && values[at - 1]) addElement(cell, "s", "", values[at - 1]);
    addElement(cell, "b", "", values[at + 1] || "?");
  }
  row.hidden = !row.firstChild;
}

// A row for each thread that ever buffers a store, so that the rows stay put from step to step.
function drawBuffers(step) {
  byId("buffers").replaceChildren();
  trace.threads.forEach(({name, stores}, thread) => {
    if (stores.length === 0) return;
    const row = addElement(byId("buffers"), "div");
    paint(row, thread);
    addElement(row, "strong", "", `${name}'s store buffer`);
    for (const store of storesAt(thread, step)) addElement(row, "span", "variable", store);
  });
  byId("buffers").hidden = !byId("buffers").firstChild;
}

function drawOutput(step) {
  const {output} = trace, panel = byId("output"), last = lastAtOrBefore(output, 2, step);
  const pieces = output.slice(Math.max(last - 2 * OUTPUT_LINES, 0), last + 2);
  panel.textContent = pieces.filter((_, at) => at % 2).join("").trimEnd()
    .split("\n").slice(-OUTPUT_LINES).join("\n");
  panel.hidden = output.length === 0;
  panel.scrollTop = panel.scrollHeight;
}
