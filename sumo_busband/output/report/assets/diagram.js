// Draws a time-space diagram. Its geometry comes ready from Python, as in marks.py; this only repeats it and scales it.

// Sizes are CSS pixels.
const LABEL_HEIGHT = 14;
const OFFSET_WIDTH = 38;
// The room around the plot. On the right, the signals' names need room besides.
const MARGINS = { left: 62, right: 34, top: 18, bottom: 42 };
// The least room from one label of an axis to the next.
const TIME_LABEL_ROOM = 55;
const DISTANCE_LABEL_ROOM = 40;
// A line with more links than MOST_LINKS_IN_ONE can also be shown in stretches of at most STRETCH_LINKS.
const STRETCH_LINKS = 10;
const MOST_LINKS_IN_ONE = 14;
// The road shown beyond each end of a stretch, as a share of its length.
const STRETCH_MARGIN = 0.04;
// With more bus stops in view than this, their dotted lines would hide the band, so only their squares are drawn.
const MOST_STOP_LEVELS = 12;

/** A diagram grows with its stop lines: quickly for the first few, and later only so that their names fit. */
function diagramHeight(stopLines, onPaper) {
  const few = 6;
  const height = { base: 200, eachOfFew: 70, eachOfMany: 24, least: 300, most: 1000 };
  const mostOnPaper = { few: 400, many: 570 };
  const forFew = height.base + height.eachOfFew * Math.min(stopLines, few);
  const onScreen = clamp(Math.max(forFew, height.eachOfMany * stopLines), height.least, height.most);
  if (!onPaper) return onScreen;
  return Math.min(onScreen, stopLines <= few ? mostOnPaper.few : mostOnPaper.many);
}

/** The shifts by whole cycles that bring some of the time from `start` to `end` within `times`. */
function repeats(start, end, cycle, times) {
  const shifts = [];
  for (let turn = Math.ceil((times[0] - end) / cycle); start + turn * cycle <= times[1]; turn++)
    shifts.push(turn * cycle);
  return shifts;
}

const describeWindow = (start, length) => `${number(length)} s, from second ${number(start)} of the cycle`;

/** The lines of a stop line's tooltip. */
function describeStopLine(direction, stopLine) {
  const { band, measured, offset } = stopLine;
  const lines = describeSignal(stopLine.signal, stopLine.name);
  lines.push(`Line ${direction.name}, at ${number(stopLine.position, 0)} m`, describeControl(stopLine));
  if (offset != null) lines.push(`Offset ${number(offset)} s`);
  lines.push(...describeGreens(stopLine));
  if (band) {
    if (band.queue_clearance > 0) lines.push(`Queue clears in ${number(band.queue_clearance)} s`);
    lines.push(stopLine.outlines.length ? `Band ${describeWindow(band.band_start, band.band_width)}` : "No band");
    if (band.travel_time > 0) lines.push(`${number(band.travel_time)} s to the next stop line`);
    if (band.break_reason) lines.push(`Break: ${band.break_reason}`);
  }
  if (measured) {
    lines.push(`Simulated: ${number(measured.halts, 2)} stops per trip`);
    if (measured.in_band != null) lines.push(`${number(100 * measured.in_band, 0)}% arrived inside the band`);
  }
  return lines;
}

function describeControl({ spans, ran, cycle }) {
  if (spans.some(([light]) => light === "free")) return drawing.legend.free;
  if (ran) return "Lights as they ran";
  return `Cycle ${number(cycle)} s`;
}

/** The green that the band uses, or else every green of the cycle. Lights as they ran have no fixed greens. */
function describeGreens({ spans, ran, band }) {
  const greens = spans.filter(([light]) => light === "green");
  if (ran || !greens.length) return [];
  if (band?.green_length) return [`Green ${describeWindow(band.green_start, band.green_length)}`];
  return greens.map(([, start, length]) => `Green ${describeWindow(start, length)}`);
}

function describeBand({ sense, name, vehicles, stop_lines: stopLines }) {
  const title = `${sense > 0 ? "↑" : "↓"} ${name}: `;
  const widths = stopLines.filter((each) => each.outlines.length).map((each) => each.band.band_width);
  if (!widths.length) return `${title}no band`;
  const range = [...new Set([number(Math.min(...widths), 0), number(Math.max(...widths), 0)])].join("–");
  const broken = stopLines.slice(0, -1).some((each) => each.band.break_reason);
  return `${title}${vehicles === "cars" ? "car band" : "band"} ${range} s${broken ? ", broken" : ""}`;
}

/** A long line in parts that each fill a picture, and that share their end signals. A short line has none.
 * A selection comes first. */
function stretchesOf({ selection, directions: [{ stop_lines: stopLines }] }) {
  const links = stopLines.length - 1;
  const parts = links > MOST_LINKS_IN_ONE ? Math.ceil(links / STRETCH_LINKS) : 0;
  const stretches = Array.from({ length: parts }, (_, part) => {
    const [first, last] = [part, part + 1].map((end) => stopLines[Math.round((end * links) / parts)]);
    const margin = STRETCH_MARGIN * (last.position - first.position);
    return { name: `${first.name} to ${last.name}`, positions: [first.position - margin, last.position + margin] };
  });
  return selection ? [{ name: "the selection", positions: selection }, ...stretches] : stretches;
}

class DiagramView extends View {
  constructor(parent) {
    super(parent, "Time-space diagram");
  }

  /** With `keepView`, another set of timings appears under the same zoom, so that the two can be compared. */
  show(diagram, width, { opposite = true, buses = true, keepView = false, stretch, timings, onPaper } = {}) {
    const zoomed = keepView && this.home && String([this.xs, this.ys]) !== String(this.home);
    const sameClock = this.home?.[0][0] === diagram.times[0];
    this.diagram = diagram;
    this.directions = diagram.directions
      .slice(0, opposite ? 2 : 1)
      .map((direction) => (buses ? direction : { ...direction, traces: [] }));
    this.home = [diagram.times, (stretch ?? diagram).positions];

    const stopLines = diagram.directions.flatMap((direction) => direction.stop_lines);
    const part = stretch ? `, ${stretch.name}` : "";
    this.title.textContent = `Line ${diagram.directions[0].name}${part}: ${timings}, ${diagram.cycles}`;
    this.offsetWidth = stopLines.some((each) => each.offset != null) ? OFFSET_WIDTH : 0;
    const names = this.offsetWidth + LETTER_WIDTH * Math.max(6, ...stopLines.map((each) => each.name.length));
    const count = stretch ? STRETCH_LINKS : diagram.directions[0].stop_lines.length;
    const height = diagramHeight(count, onPaper);
    const { left, right, top, bottom } = MARGINS;
    this.resize(width, height, { left, right: width - names - right, top, bottom: height - bottom });
    this.describe();
    this.look(...(zoomed && sameClock ? [this.xs, this.ys] : this.home));
  }

  describe() {
    const stopLines = this.directions.flatMap((direction) => direction.stop_lines);
    const lights = new Set(stopLines.flatMap((each) => each.spans.map(([light]) => light)));
    const hasTraces = this.directions.some((direction) => direction.traces.length);
    const entries = this.directions.map((direction) => [`band ${roleOf(direction)}`, describeBand(direction)]);
    if (hasTraces) entries.push(["trace own", "Simulated bus"]);
    entries.push(...Object.entries(drawing.legend).filter(([light]) => lights.has(light)));
    if (this.directions.some((direction) => direction.stops.length)) entries.push(["stop", "Stop"]);
    if (stopLines.some((each) => each.band?.break_reason)) entries.push(["break", "Band break"]);
    this.setLegend(entries);
    for (const light of lights) this.legend.querySelector(`.${light}`).style.height = `${drawing.thickness[light]}px`;
    this.caption.textContent = this.remarks(hasTraces).join(" ");
    html("span", this.caption, { class: "screen" }, " Point for values, drag to move, Ctrl+scroll to zoom.");
  }

  /** The sentences under the diagram. */
  remarks(hasTraces) {
    const { run, period, reference } = this.diagram;
    const remarks = [];
    if (this.directions.length > 1) remarks.push("Each direction's lights are drawn on the side from which it comes.");
    if (this.offsetWidth) remarks.push(`Offsets count from ${reference}.`);
    if (run) {
      const [start, end] = run.map((time) => number(time, 0));
      remarks.push(`Lights are drawn as they ran in the first run, from ${start} to ${end} s.`);
    } else if (!period) {
      remarks.push("These signals share no cycle, so the picture differs from one cycle to the next.");
    }
    if (hasTraces && period) remarks.push("Buses are a sample of the first run, moved into view by whole cycles.");
    else if (hasTraces) remarks.push("Buses are a sample of the first run.");
    return remarks;
  }

  paint() {
    const { left, right, top, bottom } = this.box;
    const area = { x: left, y: top, width: right - left, height: bottom - top };
    this.paintAxes();
    const plot = svg("svg", this.root, { ...area, viewBox: Object.values(area).join(" ") });
    for (const paint of [this.paintBands, this.paintStops, this.paintLights, this.paintTraces, this.paintBreaks]) {
      for (const direction of this.directions)
        paint.call(this, svg("g", plot, { class: roleOf(direction) }), direction);
    }
    svg("rect", this.root, { ...area, class: "frame" });
    this.paintNames();
  }

  paintAxes() {
    const { left, right, top, bottom } = this.box;
    const ticks = (range, most) => repeats(0, 0, roundStep((range[1] - range[0]) / most), range);
    const label = (x, y, text, more) => svg("text", this.root, { x, y, "text-anchor": "middle", ...more }, text);
    for (const time of ticks(this.xs, (right - left) / TIME_LABEL_ROOM)) {
      svg("line", this.root, { x1: this.x(time), x2: this.x(time), y1: top, y2: bottom + 4, class: "grid" });
      label(this.x(time), bottom + 17, number(time), { class: "time" });
    }
    for (const position of ticks(this.ys, (bottom - top) / DISTANCE_LABEL_ROOM)) {
      svg("line", this.root, { x1: left - 4, x2: left, y1: this.y(position), y2: this.y(position), class: "leader" });
      label(left - 7, this.y(position) + 4, number(position), { "text-anchor": "end" });
    }
    label((left + right) / 2, bottom + 35, this.diagram.period ? "Time (s)" : "Simulation time (s)");
    label(-(top + bottom) / 2, 12, "Distance (m)", { transform: "rotate(-90)" });
  }

  inView(things) {
    return things.filter(({ position }) => position >= this.ys[0] && position <= this.ys[1]);
  }

  paintBands(parent, direction) {
    direction.stop_lines.forEach((stopLine, index) => {
      const group = explain(svg("g", parent, { "data-passage": index }), () => describeStopLine(direction, stopLine));
      for (const outline of stopLine.outlines) {
        const times = outline.map(([time]) => time);
        for (const shift of repeats(Math.min(...times), Math.max(...times), stopLine.cycle, this.xs)) {
          svg("polygon", group, { points: this.pixels(outline, shift), class: "band" });
        }
      }
    });
  }

  paintTraces(parent, direction) {
    for (const { vehicle, start, points } of direction.traces) {
      const group = explain(svg("g", parent), (event) => [
        `Vehicle ${vehicle}`,
        `Here at simulation time ${number(this.pointAt(event)[0] - points[0][0] + start, 0)} s`,
        `${number(points.at(-1)[0] - points[0][0], 0)} s for the stretch shown`,
      ]);
      svg("polyline", group, { points: this.pixels(points), class: "target", style: "stroke-width: 4" });
      svg("polyline", group, { points: this.pixels(points), class: "trace" });
    }
  }

  paintStops(parent, direction) {
    const stops = this.inView(direction.stops);
    for (const stop of stops) {
      const y = this.y(stop.position);
      const across = { x1: this.box.left, x2: this.box.right, y1: y, y2: y };
      const group = explain(svg("g", parent), () => [
        `Stop ${stop.name}`,
        `Line ${direction.name}, at ${number(stop.position, 0)} m`,
        `Dwell ${number(stop.dwell)} s` + (stop.dwell_sd ? `, standard deviation ${number(stop.dwell_sd)} s` : ""),
      ]);
      svg("line", group, { ...across, class: "target" });
      if (stops.length <= MOST_STOP_LEVELS) svg("line", group, { ...across, class: "stop-level" });
      svg("rect", group, {
        x: this.box.left + (direction.sense > 0 ? 4 : 15),
        y: y - 3.5,
        width: 7,
        height: 7,
        class: "stop",
      });
    }
  }

  paintLights(parent, direction) {
    const room = (this.box.bottom - this.box.top) / this.inView(this.directions[0].stop_lines).length;
    const boldness = clamp(room / drawing.roomy, drawing.thinnest, 1);
    for (const stopLine of this.inView(direction.stop_lines)) {
      const group = explain(svg("g", parent), () => describeStopLine(direction, stopLine));
      const beside = (pixels) => this.y(stopLine.position) + direction.sense * pixels;
      svg("line", group, { x1: this.box.left, x2: this.box.right, y1: beside(4.5), y2: beside(4.5), class: "target" });
      for (const [light, start, length] of stopLine.spans) {
        const thickness = boldness * drawing.thickness[light];
        const y = beside(thickness / 2 + 0.4);
        const path = (stopLine.ran ? [0] : repeats(start, start + length, stopLine.cycle, this.xs))
          .map((shift) => `M${this.x(start + shift)},${y}H${this.x(start + length + shift)}`)
          .join("");
        svg("path", group, { d: path, class: `light ${light}`, "stroke-width": thickness });
      }
    }
  }

  /** At the right edge, just beyond the last stop line that the band reaches. */
  paintBreaks(parent, { sense, stop_lines: stopLines }) {
    for (const { position, band } of stopLines.filter((each) => each.band?.break_reason)) {
      const place = { x: this.box.right - (sense > 0 ? 10 : 24), y: this.y(position) - 12 * sense, class: "break" };
      explain(svg("text", parent, place, "×"), () => ["Band break", band.break_reason]);
    }
  }

  /** Names down the right side. Those of close signals are pushed apart, and only some are given if all cannot fit. */
  paintNames() {
    const { right, top, bottom } = this.box;
    const stopLines = this.inView(this.directions.flatMap((direction) => direction.stop_lines));
    const all = [...new Map(stopLines.map((each) => [`${each.position} ${each.signal}`, each])).values()];
    const every = Math.ceil((all.length * LABEL_HEIGHT) / (bottom - top));
    const named = all.sort((a, b) => b.position - a.position).filter((_, index) => index % every === 0);
    let lowest = top - LABEL_HEIGHT / 2;
    named.forEach((stopLine, index) => {
      const y = this.y(stopLine.position);
      lowest = clamp(y, lowest + LABEL_HEIGHT, bottom - LABEL_HEIGHT * (named.length - 1 - index));
      svg("polyline", this.root, {
        points: `${right},${y} ${right + 4},${y} ${right + 12},${lowest}`,
        class: "leader",
      });
      const place = { x: right + 15 + this.offsetWidth, y: lowest + 4 };
      const label = svg("text", this.root, { ...place, class: "name" }, stopLine.name);
      explain(label, () => describeSignal(stopLine.signal, stopLine.name));
      if (stopLine.offset != null)
        svg("text", this.root, { ...place, dx: -8, class: "offset" }, `${number(stopLine.offset, 0)} s`);
    });
    if (this.offsetWidth) svg("text", this.root, { x: right + 7 + this.offsetWidth, y: 10, class: "offset" }, "Offset");
  }
}
