// The page's side of the observer's routes.

const token = new URLSearchParams(location.hash.slice(1)).get("token");

export const hasToken = token !== null;

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export async function request(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {{action: string, cell?: number, value?: number}} action */
export async function act(action) {
  const headers = {"Authorization": `Bearer ${token}`, "Content-Type": "application/json"};
  await request("control", {method: "POST", headers, body: JSON.stringify(action)});
}

/** Fetches one path again and again, with at most one request under way. */
export class Poll {
  /**
   * @param {number} milliseconds
   * @param {(answer: any) => void} show
   */
  constructor(milliseconds, show) {
    this.milliseconds = milliseconds;
    this.show = show;
    this.path = "";
    this.due = 0;
  }

  /** @param {string} path Another than the last is fetched at once. */
  async offer(path) {
    if (path === this.path && performance.now() < this.due) return;
    this.path = path;
    this.due = Infinity;
    // A lost connection shows in the stream of frames, and is told there.
    const answer = await request(path).then(response => response.json()).catch(() => null);
    if (path !== this.path) return;
    this.due = performance.now() + this.milliseconds;
    if (answer !== null) this.show(answer);
  }
}
