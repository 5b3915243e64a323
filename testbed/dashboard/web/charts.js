import {make, themeColour, write} from "./dom.js";

/** Draws a dashed line for each fault, re-plan and action, and names those that it has room for. */
const marksPlugin = {
  id: "marks",
  /** @param {any} chart */
  afterDatasetsDraw({ctx: pen, chartArea: {top, bottom, left, right}, scales, options}) {
    const {marks, isNamed} = options.plugins.marks;
    pen.save();
    pen.strokeStyle = pen.fillStyle = themeColour("faint");
    pen.font = `10px ${Chart.defaults.font.family}`;
    pen.textAlign = "right";
    pen.textBaseline = "bottom";
    pen.setLineDash([3, 3]);
    let taken = left;
    for (const {x, label} of marks) {
      const at = Math.min(right, scales.x.getPixelForValue(x));
      pen.stroke(new Path2D(`M${at} ${top}V${bottom}`));
      if (!isNamed || at < taken + 12) continue;
      taken = at;
      pen.save();
      pen.translate(at - 2, top + 2);
      pen.rotate(-Math.PI / 2);
      pen.fillText(label, 0, 0);
      pen.restore();
    }
    pen.restore();
  },
};

/**
 * @param {Plot["series"][number]} series
 * @param {number} index
 * @returns {object[]}
 */
function datasetsOf({label, style, points}, index) {
  const colour = themeColour(`series-${index}`);
  /** @param {number} column */
  const data = column => points.map(point => ({x: point[0], y: point[column]}));
  const line = {
    label, data: data(1), borderColor: colour, backgroundColor: colour,
    borderWidth: style === "faint" ? 1 : 2, borderDash: style === "reference" ? [6, 4] : [],
  };
  if (style !== "band") return [line];
  const edge = {label: "", borderWidth: 0, backgroundColor: `${colour}38`};
  return [line, {...edge, data: data(2)}, {...edge, data: data(3), fill: "-1"}];
}

/** The observer's plots. It decides what is in them, as it does for a report. */
export class Charts {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    /** @type {{chart: any, units: HTMLElement}[]} */
    this.cards = [];
    Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
    Chart.defaults.font.size = 11;
  }

  /**
   * @param {Plot} first
   * @returns {{chart: any, units: HTMLElement}}
   */
  addCard(first) {
    const canvas = make("canvas");
    const units = make("span");
    const plot = Object.assign(make("div", canvas), {className: "plot"});
    this.frame.append(Object.assign(make("section", make("h2", first.title, units), plot), {className: "card"}));
    const options = this.optionsFor(first, false);
    return {chart: new Chart(canvas, {type: "line", data: {datasets: []}, plugins: [marksPlugin], options}), units};
  }

  /**
   * @param {Plot} plot
   * @param {boolean} isNamed Whether it has room for the marks' names.
   * @returns {object}
   */
  optionsFor({marks, series}, isNamed) {
    const max = Math.max(1e-9, ...series.flatMap(({points}) => points.slice(-1).map(([x]) => x)));
    const color = themeColour("faint");
    const ticks = {color, maxTicksLimit: isNamed ? 8 : 5, maxRotation: 0, includeBounds: false};
    /** @param {{text: string}} item */
    const filter = item => item.text !== "";
    return {
      animation: false, maintainAspectRatio: false, parsing: false, events: [],
      elements: {point: {radius: 0}},
      scales: {
        x: {type: "linear", min: 0, max, ticks, grid: {display: false}},
        y: {beginAtZero: true, ticks, grid: {color: themeColour("line"), drawBorder: false}},
      },
      plugins: {
        legend: {align: "start", labels: {color, boxWidth: 12, boxHeight: 1, padding: 8, filter}},
        marks: {marks, isNamed},
      },
    };
  }

  /** @param {Plot[]} plots */
  show(plots) {
    plots.forEach((plot, i) => {
      const {chart, units} = this.cards[i] = this.cards[i] || this.addCard(plot);
      write(units, i === 0 ? `${plot.y}, over ${plot.x}` : plot.y);
      chart.options = this.optionsFor(plot, i === 0);
      chart.data.datasets = plot.series.flatMap(datasetsOf);
      chart.update();
    });
  }
}
