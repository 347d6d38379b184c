// What the diagram and the map share: elements, tooltips, and a view that zooms and pans.
// Names come from the user's files, so they only ever enter the page as text nodes.

const drawing = JSON.parse(document.getElementById("drawing").textContent);
const tooltip = document.getElementById("tooltip");
const tips = new WeakMap();
const ZOOM_STEP = 1.6;
// The least and the most that a view can show, as multiples of what it shows at first.
const NARROWEST_VIEW = 1 / 100;
const WIDEST_VIEW = 4;
// The mean width of a letter in a label, in CSS pixels.
const LETTER_WIDTH = 6.9;

function fill(element, parent, attributes = {}, text = "") {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const html = (tag, ...rest) => fill(document.createElement(tag), ...rest);
const svg = (tag, ...rest) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);
const number = (value, digits = 1) => (+value.toFixed(digits) + 0).toLocaleString("en");
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Give `element` a tooltip, whose lines `describe` makes when they are wanted. */
function explain(element, describe) {
  tips.set(element, describe);
  return element;
}

document.addEventListener("pointermove", (event) => {
  let element = event.target;
  while (element && !tips.has(element)) element = element.parentNode;
  tooltip.hidden = !element || event.buttons > 0;
  if (tooltip.hidden) return;
  tooltip.textContent = tips.get(element)(event).join("\n");
  tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20)}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight - 6)}px`;
});
document.addEventListener("scroll", () => (tooltip.hidden = true));

/** The smallest of 1, 2, 5, 10, 20 ... that is at least `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

/** A figure with a legend, zoom buttons and a caption. `paint` draws the part from `xs` and `ys` into `box`. */
class View {
  constructor(parent, name) {
    this.figure = html("figure", parent, { class: "view" });
    this.title = html("h3", this.figure);
    const top = html("div", this.figure, { class: "top" });
    this.legend = html("div", top, { class: "legend" });
    this.root = svg("svg", this.figure, { role: "img", "aria-label": name });
    this.caption = html("figcaption", this.figure);
    this.addButtons(html("div", top, { class: "zoom screen" }));
    this.listen();
  }

  addButtons(parent) {
    const add = (text, label, action) =>
      html("button", parent, { type: "button", title: label, "aria-label": label }, text).addEventListener(
        "click",
        action,
      );
    add("+", "Zoom in", () => this.zoom(1 / ZOOM_STEP));
    add("−", "Zoom out", () => this.zoom(ZOOM_STEP));
    add("Reset", "Reset the view", () => this.look(...this.home));
  }

  listen() {
    const zoomAt = (event, factor) => {
      event.preventDefault();
      this.zoom(factor, this.pointAt(event));
    };
    this.root.addEventListener("dblclick", (event) => zoomAt(event, 1 / ZOOM_STEP));
    const zoomByWheel = (event) => {
      if (event.ctrlKey || event.metaKey) zoomAt(event, Math.exp(clamp(event.deltaY / 200, -0.5, 0.5)));
    };
    this.root.addEventListener("wheel", zoomByWheel, { passive: false });
    this.root.addEventListener("pointerdown", (event) => (this.held = this.pointAt(event)));
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (this.held = null));
    addEventListener("pointermove", (event) => {
      if (!this.held) return;
      const [x, y] = this.pointAt(event);
      this.look(
        this.xs.map((each) => each + this.held[0] - x),
        this.ys.map((each) => each + this.held[1] - y),
      );
    });
  }

  resize(width, height, box) {
    Object.assign(this, { width, height, box });
    this.root.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  look(xs, ys) {
    Object.assign(this, { xs, ys });
    this.root.replaceChildren();
    this.paint();
  }

  zoom(factor, [x, y] = [(this.xs[0] + this.xs[1]) / 2, (this.ys[0] + this.ys[1]) / 2]) {
    const share = (this.xs[1] - this.xs[0]) / (this.home[0][1] - this.home[0][0]);
    const by = clamp(share * factor, NARROWEST_VIEW, WIDEST_VIEW) / share;
    this.look(
      this.xs.map((each) => x + (each - x) * by),
      this.ys.map((each) => y + (each - y) * by),
    );
  }

  x(value) {
    return this.box.left + ((value - this.xs[0]) / (this.xs[1] - this.xs[0])) * (this.box.right - this.box.left);
  }

  y(value) {
    return this.box.bottom - ((value - this.ys[0]) / (this.ys[1] - this.ys[0])) * (this.box.bottom - this.box.top);
  }

  pixels(points, shift = 0) {
    return points.map(([x, y]) => `${this.x(x + shift).toFixed(2)},${this.y(y).toFixed(2)}`).join(" ");
  }

  pointAt(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.root.getScreenCTM().inverse());
    const { left, right, top, bottom } = this.box;
    return [
      this.xs[0] + ((x - left) / (right - left)) * (this.xs[1] - this.xs[0]),
      this.ys[0] + ((bottom - y) / (bottom - top)) * (this.ys[1] - this.ys[0]),
    ];
  }

  /** `entries` are pairs of a key's classes and its text. */
  setLegend(entries) {
    this.legend.replaceChildren();
    for (const [classes, text] of entries) {
      const entry = html("span", this.legend);
      html("i", entry, { class: `key ${classes}` });
      entry.append(text);
    }
  }
}

const describeSignal = (id, name) => (name === id || name.includes("…") ? [`Signal ${id}`] : [name, `Signal ${id}`]);
const roleOf = (direction) => (direction.sense > 0 ? "own" : "opposite");
