// Draws the map: streets, every line with the chosen one on top, stops, signals and band breaks.

// With more signals in view than this, the map leaves out detail.
const CROWD = 80;
// The map's height in CSS pixels follows the network's shape, within these.
const MAP_HEIGHT = { least: 220, most: 620, mostForCrowd: 960 };

/** A name is held by the end that is next to its signal at `x`, or by its middle if it stands above or below it. */
function labelAnchor([left, , right], x) {
  if (left > x) return { x: left, "text-anchor": "start" };
  if (right < x) return { x: right, "text-anchor": "end" };
  return { x, "text-anchor": "middle" };
}

/** Top left corners for a label, best first: clear of the road to the nearest signal, or centred in a close row. */
function labelPlaces(x, y, width, signals) {
  const ways = signals.map((other) => [other.x - x, other.y - y]).filter((way) => Math.hypot(...way) > 0);
  const [dx, dy] = ways.reduce((a, b) => (Math.hypot(...a) < Math.hypot(...b) ? a : b), [Infinity, 0]);
  const left = x - 8 - width;
  const right = x + 8;
  const above = y - 22;
  const below = y + 8;
  const isInCloseRow = Math.abs(dx) < 60 && Math.abs(dy) < 10;
  if (isInCloseRow && width < 60) return [above, below].map((top) => [x - width / 2, top]);
  const rising = [
    [right, above],
    [left, below],
  ];
  const falling = [
    [right, below],
    [left, above],
  ];
  return dx * dy < 0 ? [...falling, ...rising] : [...rising, ...falling];
}

class MapView extends View {
  /** `choose` is called with the index of a line that was clicked. */
  constructor(parent, choose) {
    super(parent, "Map of the network");
    this.choose = choose;
  }

  fit(width) {
    const [[west, south], [east, north]] = drawing.map.bounds;
    const tallest = drawing.selected.length > CROWD ? MAP_HEIGHT.mostForCrowd : MAP_HEIGHT.most;
    const height = clamp((width * (north - south)) / (east - west), MAP_HEIGHT.least, tallest);
    const metres = Math.max((east - west) / (width - 40), (north - south) / (height - 20));
    const around = (low, high, pixels) => [-1, 1].map((side) => (low + high + side * pixels * metres) / 2);
    this.resize(width, height, { left: 0, right: width, top: 0, bottom: height });
    this.home = [around(west, east, width), around(south, north, height)];
    [this.xs, this.ys] = this.home;
  }

  show(timings, line) {
    this.timings = timings;
    this.directions = timings.diagrams[line]?.directions ?? [];
    this.setLegend(this.legendEntries());
    this.caption.textContent = `Timings: ${timings.name}. `;
    html("span", this.caption, { class: "screen" }, "Click a line to choose it, and zoom in for more.");
    this.look(this.xs, this.ys);
  }

  legendEntries() {
    const { diagrams, retimed, priority, detectors, breaks } = this.timings;
    const entries = this.directions.map((direction) => [`route ${roleOf(direction)}`, direction.name]);
    if (diagrams.length > this.directions.length) entries.push(["route", "Other lines"]);
    if (retimed.length) entries.push(["signal retimed", "Retimed signal"]);
    if (retimed.length < drawing.map.signals.length) entries.push(["signal", "Signal as it was"]);
    if (priority.length) entries.push(["priority", "Bus priority"]);
    for (const [kind, name] of Object.entries(drawing.detector_names)) {
      if (detectors.some((detector) => detector.kind === kind)) entries.push([`detector ${kind}`, name]);
    }
    if (drawing.map.stops.length) entries.push(["stop", "Stop"]);
    if (breaks.length) entries.push(["break", "Band break"]);
    return entries;
  }

  /** With a crowd of signals in view, only the chosen line keeps its names and breaks. Zooming in shows the rest. */
  paint() {
    const { streets, signals } = drawing.map;
    const within = (value, [low, high]) => low <= value && value <= high;
    const inView = signals.filter(({ position: [x, y] }) => within(x, this.xs) && within(y, this.ys));
    const crowded = inView.length > CROWD;
    const chosen = this.directions.map((direction) => direction.line);
    const passed = this.directions.flatMap((direction) => direction.stop_lines.map((each) => each.signal));
    const stops = crowded ? [] : drawing.map.stops;
    const breaks = this.timings.breaks.filter(({ lines }) => !crowded || lines.some((line) => chosen.includes(line)));
    const radius = crowded ? 4 : 5.5;
    svg("path", this.root, { d: streets.map((street) => `M${this.pixels(street)}`).join(""), class: "streets" });
    this.paintDetectors("bus");
    this.paintRoutes();
    this.paintDetectors("traffic");
    for (const {
      name,
      position: [x, y],
    } of stops) {
      const square = { x: this.x(x) - 3, y: this.y(y) - 3, width: 6, height: 6, class: "stop" };
      explain(svg("rect", this.root, square), () => [`Stop ${name}`]);
    }
    for (const {
      id,
      name,
      position: [x, y],
    } of signals) {
      const kind = this.timings.retimed.includes(id) ? "signal retimed" : "signal";
      const centre = { cx: this.x(x), cy: this.y(y) };
      if (this.timings.priority.includes(id)) svg("circle", this.root, { ...centre, r: radius + 2.5, class: "priority" });
      explain(svg("circle", this.root, { ...centre, r: radius, class: kind }), () => describeSignal(id, name));
    }
    for (const {
      position: [x, y],
      reasons,
    } of breaks) {
      const hidesSignal = signals.some(
        ({ position: [a, b] }) => Math.abs(this.x(Math.hypot(a - x, b - y)) - this.x(0)) < 9,
      );
      const mark = svg("text", this.root, { x: this.x(x) - (hidesSignal ? 11 : 0), y: this.y(y), class: "break" }, "×");
      explain(mark, () => ["Band break", ...reasons]);
    }
    this.paintNames(inView, ({ id }) => !crowded || passed.includes(id));
    this.paintScale();
  }

  /** A loop's shape may be one point, which its round ends make a dot. */
  paintDetectors(kind) {
    for (const { shape, words } of this.timings.detectors.filter((detector) => detector.kind === kind)) {
      const points = this.pixels([shape[0], ...shape]);
      explain(svg("polyline", this.root, { points, class: `detector ${kind}` }), () => words);
    }
  }

  paintRoutes() {
    const paint = (direction, role) => {
      const index = this.timings.diagrams.findIndex((diagram) => diagram.directions[0].line === direction.line);
      const route = drawing.map.routes[index];
      const points = role ? this.besideRoute(route) : this.pixels(route);
      const element = svg("polyline", this.root, { points, class: `route ${role}` });
      explain(element, () => [`Line ${direction.name}`]).addEventListener("click", () => this.choose(index));
    };
    for (const diagram of this.timings.diagrams) paint(diagram.directions[0], "");
    for (const direction of this.directions.toReversed()) paint(direction, roleOf(direction));
  }

  /** A route moved a little to its right, so that both directions of a street show at any scale. */
  besideRoute(route) {
    const metres = (1.8 * (this.xs[1] - this.xs[0])) / this.width;
    const moved = route.map(([x, y], index) => {
      const [[x0, y0], [x1, y1]] = [route[index - 1] ?? [x, y], route[index + 1] ?? [x, y]];
      const share = metres / (Math.hypot(x1 - x0, y1 - y0) || 1);
      return [x + (y1 - y0) * share, y - (x1 - x0) * share];
    });
    return this.pixels(moved);
  }

  /** Each name takes the first free place by its signal. One that finds none appears on zooming in. */
  paintNames(signals, isNamed) {
    const places = signals.map(({ id, name, position: [x, y] }) => ({ id, name, x: this.x(x), y: this.y(y) }));
    const taken = places.map(({ x, y }) => [x - 5, y - 5, x + 5, y + 5]);
    const free = ([left, top, right, bottom]) =>
      left > 0 &&
      top > 0 &&
      right < this.width &&
      bottom < this.height &&
      taken.every((other) => right < other[0] || left > other[2] || bottom < other[1] || top > other[3]);
    const named = places.filter(isNamed);
    for (const { name, x, y } of named) {
      const width = LETTER_WIDTH * name.length;
      const box = labelPlaces(x, y, width, named)
        .map(([left, top]) => [left - 2, top, left + width + 2, top + 13])
        .find(free);
      if (!box) continue;
      taken.push(box);
      const [, , , bottom] = box;
      svg("text", this.root, { ...labelAnchor(box, x), y: bottom - 2, class: "place" }, name);
    }
  }

  paintScale() {
    const metres = roundStep((this.xs[1] - this.xs[0]) / 14);
    const end = 14 + this.x(metres) - this.x(0);
    const y = this.height - 12;
    svg("polyline", this.root, { points: `14,${y - 5} 14,${y} ${end},${y} ${end},${y - 5}`, class: "scale" });
    svg("text", this.root, { x: end + 6, y, class: "place" }, `${number(metres)} m`);
  }
}
