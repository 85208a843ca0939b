// What the table and both charts share.

const DAY = 86400;
const byId = (id) => document.getElementById(id);
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

const CHART_CONFIG = { displayModeBar: false, responsive: true, typesetMath: false, showTips: false };
const CHART_LAYOUT = {
  font: { family: "system-ui, sans-serif", size: 12, color: "#1a1a1a" },
  hoverlabel: { bgcolor: "#fff", bordercolor: "#555", font: { color: "#1a1a1a" }, align: "left" },
  hovermode: "closest",
  showlegend: false,
};

function element(tag, text = "") {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

// Plotly reads tags and entities in every label.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

// The span of a result's schedule, and its times as times of day. Other days than the base day are marked, as "+1".
class Clock {
  constructor({ clock, flights }) {
    this.plain = clock.plain;
    this.offset = clock.offset;
    this.baseDay = clock.day;
    this.unit = clock.plain ? "" : " s";
    this.start = Math.min(...flights.map((flight) => flight.times[0]));
    this.end = Math.max(...flights.map((flight) => flight.times.at(-1)));
  }

  show(time, seconds = true) {
    if (this.plain) return String(time);
    const dayOf = (moment) => Math.floor((moment + this.offset) / DAY);
    const days = dayOf(time) - this.baseDay;
    const ofDay = new Date((time + this.offset - dayOf(time) * DAY) * 1000).toISOString().slice(11, seconds ? 19 : 16);
    return days ? `${ofDay} ${days > 0 ? "+" : ""}${days}` : ofDay;
  }

  between(start, end) {
    return end > start ? `${this.show(start)} to ${this.show(end)}` : this.show(start);
  }

  // A round step that cuts the span into at most `count` parts.
  step(span, count) {
    const round = this.plain ? [] : [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
    const base = this.plain ? 1 : DAY;
    const power = base * 10 ** Math.max(0, Math.floor(Math.log10(span / count / base)));
    return [...round, power, 2 * power, 5 * power, 10 * power].find((step) => step * count >= span);
  }
}

function hoverText(flight, clock, ...more) {
  const lines = [
    `${flight.kind}, category ${flight.category}, runway ${flight.runway}`,
    `Route ${flight.route}${flight.rerouted ? " (rerouted)" : ""}`,
    ...more,
    ...(flight.condition ? [`Under ${flight.condition}`] : []),
    ...(flight.slot ? [`Slot ${clock.between(...flight.slot)}`] : []),
    `Delay ${flight.delay}${clock.unit}${flight.entryDelay ? `, at entry ${flight.entryDelay}${clock.unit}` : ""}`,
  ];
  return [`<b>${literal(flight.id)}</b>`, ...lines.map(literal)].join("<br>");
}

// Plotly keeps a chart's listeners when it is drawn again, so each new result replaces them.
function listen(chart, event, listener) {
  chart.removeAllListeners(event);
  chart.on(event, listener);
}
