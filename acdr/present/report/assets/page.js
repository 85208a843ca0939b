// Ties the parts together: one result is shown, and one of its flights is chosen.

const report = JSON.parse(byId("data").textContent);
let view = null;
let runs = null;
let playing = null;

function flightColumns(result, clock) {
  const column = (title, key, show) => ({ title, value: (flight) => flight[key] ?? null, show });
  const time = (value) => clock.show(value);
  // Delays come first, where a narrow screen shows them.
  const [name, kind] = [column("Flight", "id"), column("Kind", "kind")];
  const slot = { title: "Slot", value: (flight) => (flight.slot ? clock.between(...flight.slot) : null) };
  const slots = result.flights.some((flight) => flight.slot) ? [slot] : [];
  const conditions = result.periods.length ? [column("Condition", "condition")] : [];
  const observed = [column("Actual", "actual", time), column("Flown delay", "flownDelay")];
  const flown = result.flights.some((flight) => "actual" in flight) ? observed : [];
  if (result.runwayOnly) {
    const times = [column("Earliest", "release", time), column("Target", "due", time), column("Time", "on", time)];
    return [name, column("Late", "delay"), column("Early", "early"), ...times, ...flown, ...slots, ...conditions, kind, column("Runway", "runway")];
  }
  return [
    name,
    column("Delay", "delay"),
    column("Entry delay", "entryDelay"),
    column("Holding", "holding"),
    kind,
    column("Category", "category"),
    { title: "Route", value: (flight) => flight.route + (flight.rerouted ? " *" : "") },
    column("Runway", "runway"),
    { title: "Start", value: (flight) => flight.times[0], show: time },
    column("On runway", "on", time),
    column("Off", "off", time),
    ...flown,
    ...slots,
    ...conditions,
  ];
}

function showChanges(result, clock) {
  const { changes, flights } = result;
  byId("moved").hidden = !changes.length;
  byId("ghost").hidden = !changes.some((change) => change.ghost);
  if (!changes.length) return;
  const time = (value) => clock.show(value);
  const columns = [
    { title: "Flight", value: (change) => change.id },
    { title: "Change", value: (change) => change.what },
    { title: "Shift", value: (change) => change.shift, show: (shift) => `${shift > 0 ? "+" : ""}${shift}${clock.unit}` },
    { title: "Was", value: (change) => change.ghost?.start ?? null, show: time },
    { title: "Is", value: (change) => flights[change.index]?.on ?? null, show: time },
    { title: "Route", value: (change) => change.route },
    { title: "Old route", value: (change) => change.oldRoute },
  ];
  new Table(byId("changes"), columns, changes, (k) => changes[k].index !== null && choose(changes[k].index));
}

// An entry for each runway's arrivals and departures, which is what the flights' colours tell apart.
function showLegend({ flights, resources }) {
  for (const old of document.querySelectorAll(".legend .traffic")) old.remove();
  const runways = resources.filter(({ kind }) => kind === "runway");
  const samples = runways.flatMap(({ name }) =>
    ["arrival", "departure"].flatMap((kind) => flights.find((f) => f.runway === name && f.kind === kind) ?? []),
  );
  const entries = samples.map(({ kind, runway, paint }) => {
    const entry = element("li", `${kind === "arrival" ? "Arrival" : "Departure"} on ${runway}`);
    entry.className = "traffic";
    entry.style.setProperty("--fill", paint.fill);
    entry.style.setProperty("--edge", paint.edge);
    return entry;
  });
  byId("legend").prepend(...entries);
}

// A figure stays on one line with its unit.
const unbroken = (line) => line.replaceAll(/(?<=\d) s\b/g, "\u00a0s");

// The chart marks the witnesses of the objective. Those of its tie-break are only named.
function showWitnesses(result) {
  const reasons = result.whyNotBetter ?? [];
  const name = ({ id, index }) => {
    if (index === null) return element("span", id);
    return Object.assign(element("button", id), { onclick: () => choose(index) });
  };
  const parts = reasons.flatMap(({ sentence, witnesses }) => {
    const list = element("ul");
    for (const { label, members } of witnesses) {
      const names = members.flatMap((member, k) => [k && member.index === null ? ", " : " ", name(member)]);
      list.appendChild(element("li", `${label}:`)).append(...names);
    }
    return [element("p", unbroken(sentence)), list];
  });
  byId("reasons").replaceChildren(...parts);
  byId("witnesses").hidden = !reasons.length;
  result.witnesses = new Set(reasons[0]?.witnesses.flatMap(({ members }) => members.map(({ index }) => index)));
  byId("witness").hidden = !result.witnesses.size;
}

function showResult(index) {
  const result = report.results[index];
  const previous = view?.picked ? view.result.flights[view.chosen].id : null;
  play(false);
  byId("result").value = index;
  runs?.mark(report.comparison.findIndex((row) => row.result === index));
  byId("headline").textContent = result.headline;
  byId("verdict").replaceChildren(...result.verdict.map((line) => element("p", unbroken(line))));
  byId("empty").textContent = result.empty ?? "";
  showWitnesses(result);
  byId("schedule").hidden = !result.flights.length;
  view = null;
  if (!result.flights.length) return;

  const clock = new Clock(result);
  for (const node of document.querySelectorAll(".airborne")) node.hidden = result.runwayOnly;
  byId("closed").hidden = !result.closures.length;
  byId("slot").hidden = !result.flights.some((flight) => flight.slot);
  showLegend(result);
  showChanges(result, clock);
  byId("map-title").textContent = result.geographic ? "Map" : "Map (schematic)";
  byId("flight").replaceChildren(...result.flights.map((flight, k) => new Option(flight.id, k)));
  Object.assign(byId("time"), { min: clock.start, max: clock.end });
  view = {
    result,
    clock,
    gantt: new Gantt(byId("gantt"), result, clock, choose),
    map: result.runwayOnly ? null : new AirspaceMap(byId("map"), result, clock, choose),
    table: new Table(byId("flights"), flightColumns(result, clock), result.flights, choose),
  };
  // A flight that the reader picked stays chosen, so that it can be followed from method to method.
  const kept = result.flights.findIndex((flight) => flight.id === previous);
  choose(kept < 0 ? result.worst : kept, kept >= 0);
}

function choose(index, picked = true) {
  const { times, why } = view.result.flights[index];
  const first = view.chosen === undefined;
  Object.assign(view, { chosen: index, picked });
  byId("flight").value = index;
  byId("why-headline").textContent = why.headline;
  byId("why-steps").replaceChildren(...why.steps.map((sentence) => element("li", sentence)));
  view.table.mark(index, why.hinderers);
  view.gantt.mark(index);
  const now = byId("time").valueAsNumber;
  const underWay = !first && times[0] <= now && now <= times.at(-1);
  showTime(underWay ? now : Math.round((times[0] + times.at(-1)) / 2));
}

function showTime(time) {
  if (!view.map) return;
  const slider = byId("time");
  slider.value = time;
  const count = view.map.draw(slider.valueAsNumber, view.chosen);
  const shown = view.clock.show(slider.valueAsNumber);
  slider.setAttribute("aria-valuetext", shown);
  byId("now").textContent = `${shown}, ${count} under way`;
}

function play(on) {
  const slider = byId("time");
  clearInterval(playing);
  byId("play").textContent = on ? "Pause" : "Play";
  const tick = () => (slider.valueAsNumber < view.clock.end ? showTime(slider.valueAsNumber + 6) : play(false));
  if (on && slider.valueAsNumber >= view.clock.end) showTime(view.clock.start);
  playing = on ? setInterval(tick, 100) : null;
}

function showComparison(rows) {
  const rounded = (value) => value.toFixed(2);
  const formats = { gap: (gap) => `${(100 * gap).toFixed(1)}%`, seconds: rounded, build_seconds: rounded, relaxation: rounded };
  formats.runway_mean = (mean) => mean.toFixed(1);
  const columns = Object.keys(rows[0].cells).map((name) => ({
    title: name.replaceAll("_", " "),
    value: (row) => row.cells[name],
    show: formats[name],
  }));
  byId("comparison").hidden = false;
  if (report.note) byId("choice").before(Object.assign(element("p", report.note), { className: "note" }));
  byId("choice").hidden = !report.results.length;
  byId("result").replaceChildren(...report.results.map((result, k) => new Option(result.label, k)));
  runs = new Table(byId("runs"), columns, rows, (k) => rows[k].result !== null && showResult(rows[k].result));
}

byId("result").onchange = (event) => showResult(Number(event.target.value));
byId("flight").onchange = (event) => choose(Number(event.target.value));
byId("worst").onclick = () => choose(view.result.worst, false);
byId("earlier").onclick = () => view.gantt.pan(-0.5);
byId("later").onclick = () => view.gantt.pan(0.5);
byId("zoom-in").onclick = () => view.gantt.zoom(0.5);
byId("zoom-out").onclick = () => view.gantt.zoom(2);
byId("whole").onclick = () => view.gantt.show(0, Infinity);
byId("play").onclick = () => play(playing === null);
byId("time").oninput = (event) => showTime(event.target.valueAsNumber);
byId("time").onkeydown = (event) => {
  // The slider's own step of one second is too fine to see.
  const seconds = { ArrowLeft: -10, ArrowDown: -10, ArrowRight: 10, ArrowUp: 10 }[event.key];
  if (!seconds) return;
  event.preventDefault();
  showTime(event.target.valueAsNumber + seconds);
};
window.onresize = () => {
  view?.gantt.draw();
  if (view) showTime(byId("time").valueAsNumber);
};

if (report.comparison) showComparison(report.comparison);
if (report.results.length) showResult(0);
else byId("empty").textContent = "No run gave a result.";
