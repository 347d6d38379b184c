// Draws a time-space diagram. Its geometry comes ready from diagram.py; this only repeats it and scales it.

const LABEL_HEIGHT = 14;
const OFFSET_WIDTH = 38;
const STRETCH_LINKS = 10;
const MOST_STOP_LEVELS = 12;

/** The shifts by whole cycles that bring some of the time from `start` to `end` within `times`. */
function repeats(start, end, cycle, times) {
  const shifts = [];
  for (let turn = Math.ceil((times[0] - end) / cycle); start + turn * cycle <= times[1]; turn++)
    shifts.push(turn * cycle);
  return shifts;
}

function describeStopLine(direction, stopLine) {
  const { band, measured, cycle } = stopLine;
  const period = (start, length) => `${number(length)} s, from second ${number(start)} of the cycle`;
  const free = stopLine.spans[0]?.[0] === "free";
  const greens = stopLine.ran ? [] : stopLine.spans.filter(([light]) => light === "green");
  return [
    ...describeSignal(stopLine.signal, stopLine.name),
    `Line ${direction.name}, at ${number(stopLine.position, 0)} m`,
    free ? drawing.legend.free : stopLine.ran ? "Lights as they ran" : `Cycle ${number(cycle)} s`,
    stopLine.offset != null && `Offset ${number(stopLine.offset)} s`,
    ...(band?.green_length && greens.length ? [[0, band.green_start, band.green_length]] : greens).map(
      ([, start, length]) => `Green ${period(start, length)}`,
    ),
    band?.queue_clearance > 0 && `Queue clears in ${number(band.queue_clearance)} s`,
    band && (stopLine.outlines.length ? `Band ${period(band.band_start, band.band_width)}` : "No band"),
    band?.travel_time > 0 && `${number(band.travel_time)} s to the next stop line`,
    band?.break_reason && `Break: ${band.break_reason}`,
    measured && `Simulated: ${number(measured.halts, 2)} stops per trip`,
    measured?.in_band != null && `${number(100 * measured.in_band, 0)}% arrived inside the band`,
  ];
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
  const parts = links > 1.4 * STRETCH_LINKS ? Math.ceil(links / STRETCH_LINKS) : 0;
  const stretches = Array.from({ length: parts }, (_, part) => {
    const [first, last] = [part, part + 1].map((end) => stopLines[Math.round((end * links) / parts)]);
    const margin = 0.04 * (last.position - first.position);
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
    const onScreen = clamp(Math.max(200 + 70 * Math.min(count, 6), 24 * count), 300, 1000);
    const height = Math.min(onScreen, !onPaper ? Infinity : count < 7 ? 400 : 570);
    this.resize(width, height, { left: 62, right: width - names - 34, top: 18, bottom: height - 42 });
    this.describe();
    this.look(...(zoomed && sameClock ? [this.xs, this.ys] : this.home));
  }

  describe() {
    const stopLines = this.directions.flatMap((direction) => direction.stop_lines);
    const lights = new Set(stopLines.flatMap((each) => each.spans.map(([light]) => light)));
    const traced = this.directions.filter((direction) => direction.traces.length);
    this.setLegend([
      ...this.directions.map((direction) => [`band ${roleOf(direction)}`, describeBand(direction)]),
      traced.length && ["trace own", "Simulated bus"],
      ...Object.entries(drawing.legend).filter(([light]) => lights.has(light)),
      this.directions.some((direction) => direction.stops.length) && ["stop", "Stop"],
      stopLines.some((each) => each.band?.break_reason) && ["break", "Band break"],
    ]);
    for (const light of lights) this.legend.querySelector(`.${light}`).style.height = `${drawing.thickness[light]}px`;
    const { run, period } = this.diagram;
    this.caption.textContent = [
      this.directions.length > 1 && "Each direction's lights are drawn on the side from which it comes.",
      this.offsetWidth && `Offsets count from ${this.diagram.reference}.`,
      run && `Lights are drawn as they ran in the first run, from ${number(run[0], 0)} to ${number(run[1], 0)} s.`,
      !run && !period && "These signals share no cycle, so the picture differs from one cycle to the next.",
      traced.length &&
        `Buses are a sample of the first run${period ? ", moved into view by whole cycles" : ""}.`,
    ]
      .filter(Boolean)
      .join(" ");
    html("span", this.caption, { class: "screen" }, " Point for values, drag to move, Ctrl+scroll to zoom.");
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
    for (const time of ticks(this.xs, (right - left) / 55)) {
      svg("line", this.root, { x1: this.x(time), x2: this.x(time), y1: top, y2: bottom + 4, class: "grid" });
      label(this.x(time), bottom + 17, number(time), { class: "time" });
    }
    for (const position of ticks(this.ys, (bottom - top) / 40)) {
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
