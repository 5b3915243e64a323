/**
 * What the cells are coloured by. A level is from 0 to 1, or null if it is not known.
 * @typedef {object} Colouring
 * @property {string} name
 * @property {string[]} scale The legend's labels, from low to high at equal steps.
 * @property {(number | null)[]} levels
 * @property {string[]} labels
 */

const LEAST_DELTA_L = 1e-4;

/**
 * @param {number} value
 * @returns {string}
 */
export function shortDeltaL(value) {
  return value < LEAST_DELTA_L ? "≈ 0" : value.toFixed(value < 0.01 ? 4 : 2);
}

/** @type {Record<string, (cells: Cells, deltaL: DeltaL[]) => Colouring>} */
export const COLOURINGS = {
  occupancy: ({busy, channels}) => ({
    name: "Channels in use", scale: ["0", "80 %", "100 %"],
    // Cubed, since nearly all that matters happens in the last few channels.
    levels: busy.map((count, i) => channels[i] === 0 ? null : (count / channels[i]) ** 3),
    labels: busy.map((count, i) => `${count}/${channels[i]}`),
  }),

  blocking: ({blocking}) => {
    const most = Math.ceil(10 * blocking.reduce((a, b) => Math.max(a, b), 0.1)) / 10;
    return {
      name: "Recent calls blocked", scale: [0, 50, 100].map(part => `${Math.round(part * most)} %`),
      levels: blocking.map(share => share / most),
      labels: blocking.map(share => `${Math.round(100 * share)} %`),
    };
  },

  delta_l: ({busy}, deltaL) => {
    const values = busy.map((_, i) => i < deltaL.length ? deltaL[i] : null);
    return {
      name: "ΔL", scale: ["0.0001", "0.01", "1, or full"],
      levels: values.map(value => typeof value === "number"
        ? 1 - Math.log(Math.max(value, LEAST_DELTA_L)) / Math.log(LEAST_DELTA_L) : value && 1),
      labels: values.map(value => typeof value === "number" ? shortDeltaL(value) : value || ""),
    };
  },

  carriers: ({carriers}) => {
    const most = carriers.reduce((a, b) => Math.max(a, b), 1);
    return {
      name: "Carriers held", scale: ["0", String(most)],
      levels: carriers.map(count => count / most),
      labels: carriers.map(String),
    };
  },
};

/**
 * @param {string[]} palette Colours such as "#440154", from low to high.
 * @param {number} level
 * @returns {string}
 */
export function colourAt(palette, level) {
  const place = Math.min(1, Math.max(0, level)) * (palette.length - 1);
  const below = Math.min(Math.floor(place), palette.length - 2);
  const parts = [1, 3, 5].map(at => {
    const [from, to] = palette.slice(below, below + 2).map(hex => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(from + (place - below) * (to - from));
  });
  return `rgb(${parts.join(" ")})`;
}
