import {colourAt} from "./colouring.js";
import {set, write} from "./dom.js";

const SIGNS = {up: "", dead: "✕", paused: "‖", cut_off: "⊘", silent: "⊘"};
const UNKNOWN = "#9aa4b2";
const MARGIN = 8;

/** With more cells, their labels would be too small to read. */
const MOST_LABELLED = 150;

/**
 * @param {SVGPolygonElement} polygon Convex.
 * @returns {{x: number, y: number, room: number}} Its centroid, and the widest circle there.
 */
function middleOf(polygon) {
  const corners = Array.from(polygon.points, ({x, y}) => ({x, y}));
  const edges = corners.map((a, i) => ({a, b: corners[(i + 1) % corners.length]}));
  let [x, y, area] = [0, 0, 0];
  for (const {a, b} of edges) {
    const part = a.x * b.y - b.x * a.y;
    [x, y, area] = [x + (a.x + b.x) * part, y + (a.y + b.y) * part, area + part];
  }
  if (area === 0) return {...corners[0], room: 0};
  [x, y] = [x / (3 * area), y / (3 * area)];
  const gaps = edges.map(({a, b}) =>
    Math.abs((a.x - x) * (b.y - y) - (b.x - x) * (a.y - y)) / Math.hypot(b.x - a.x, b.y - a.y));
  return {x, y, room: 2 * Math.min(...gaps.filter(Number.isFinite))};
}

/** The cells, as the observer has drawn them. This only paints them. */
export class CellMap {
  /**
   * @param {HTMLElement} frame
   * @param {Network} network
   * @param {string} drawing SVG, with a polygon for each cell.
   * @param {(cell: number) => void} onChoice
   */
  constructor(frame, network, drawing, onChoice) {
    this.network = network;
    const parsed = new DOMParser().parseFromString(drawing, "image/svg+xml").documentElement;
    this.svg = /** @type {SVGSVGElement} */ (/** @type {unknown} */ (parsed));
    const [width, height] = network.size;
    this.svg.setAttribute("viewBox", [-MARGIN, -MARGIN, width + 2 * MARGIN, height + 2 * MARGIN].join(" "));
    frame.style.setProperty("--shape", String(Math.min(3, width / height)));
    frame.classList.toggle("dense", network.centres.length > MOST_LABELLED);
    frame.append(this.svg);

    this.polygons = Array.from(this.svg.querySelectorAll("polygon"));
    this.polygons.forEach((polygon, i) => {
      polygon.setAttribute("tabindex", "0");
      polygon.setAttribute("role", "button");
      polygon.addEventListener("click", () => onChoice(i + 1));
      polygon.addEventListener("keydown", event => event.key === "Enter" && onChoice(i + 1));
    });

    this.middles = this.polygons.map(middleOf);
    // One size for all, which the middling cell has room for.
    const rooms = this.middles.map(({room}) => room);
    const usual = [...rooms].sort((a, b) => a - b)[rooms.length >> 1];
    this.fontSize = Math.min(usual / 3.2, Math.max(width, height) / 26, Math.max(usual / 5.2, Math.max(width, height) / 66));
    this.labels = rooms.map((room, i) => {
      if (rooms.length > MOST_LABELLED || room < 2.6 * this.fontSize) return null;
      const number = this.text(i, "number", 0.72, -0.62);
      number.textContent = String(i + 1);
      return {number, value: this.text(i, "value", 1, 0.42)};
    });
    /** @type {Map<number, SVGElement>} */
    this.signs = new Map();
    this.coverage = this.add("circle", {class: "coverage"});
    this.outline = this.add("path", {class: "chosen"});
  }

  /**
   * @param {string} tag
   * @param {Record<string, string | number>} attributes
   * @returns {SVGElement}
   */
  add(tag, attributes) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return this.svg.appendChild(element);
  }

  /**
   * @param {number} index
   * @param {string} kind
   * @param {number} size Of the usual font's, as is `drop`.
   * @param {number} drop
   * @returns {SVGElement}
   */
  text(index, kind, size, drop) {
    const {x, y} = this.middles[index];
    return this.add("text", {
      "class": kind,
      "x": x,
      "y": y + drop * this.fontSize,
      "font-size": size * this.fontSize,
    });
  }

  /**
   * @param {Cells} cells
   * @param {import("./colouring.js").Colouring} colouring
   */
  paint(cells, {levels, labels}) {
    this.polygons.forEach((polygon, i) => {
      const level = levels[i];
      const isUp = cells.condition[i] === "up";
      set(polygon, "fill", level === null ? UNKNOWN : colourAt(this.network.palette, level));
      set(polygon, "data-condition", cells.condition[i]);
      this.showSign(i, SIGNS[cells.condition[i]]);
      const label = this.labels[i];
      if (!label) return;
      const ink = level === null || level > 0.58 ? "#10151c" : "#fff";
      set(label.number, "fill", isUp ? ink : "none");
      set(label.value, "fill", isUp ? ink : "none");
      write(label.number, `${i + 1}${cells.extra_erlangs[i] > 0 ? " ▲" : ""}`);
      write(label.value, labels[i]);
    });
  }

  /**
   * @param {number} index
   * @param {string} sign
   */
  showSign(index, sign) {
    if (sign && !this.signs.has(index)) this.signs.set(index, this.text(index, "sign", 2.6, 0));
    const element = this.signs.get(index);
    if (element) write(element, sign);
  }

  /** @param {number} cell 0 is none. */
  choose(cell) {
    const [x, y] = cell ? this.network.centres[cell - 1] : [0, 0];
    set(this.outline, "d", cell ? `M${this.polygons[cell - 1].getAttribute("points")}Z` : "");
    set(this.coverage, "cx", String(x));
    set(this.coverage, "cy", String(y));
    set(this.coverage, "r", String(cell ? this.network.coverage_radius : 0));
  }
}
