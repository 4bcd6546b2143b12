// The vertex profiles. The data's layout is described in pack.go. Names reach
// the page only through textContent.
(() => {
  "use strict";

  /** @typedef {{name: string, folded: string, colour: number, degree: number, orbits: number, total: string, entries: string}} Vertex */

  const MATCHES = 100; // listed at once
  const CARDS = 20; // shown before "Show all"

  /** @type {(id: string) => HTMLElement} */
  const byId = (id) => document.getElementById(id);
  /** @type {(text: string) => string} */
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  /** @type {(n: number | string) => string} */
  const grouped = (n) => BigInt(n).toLocaleString("en");
  /** @type {(share: number) => string} */
  const percent = (share) => (share < 0.001 ? "< 0.1%" : `${(100 * share).toFixed(1)}%`);
  /** @type {(n: number | string, one: string, many: string) => string} */
  const counted = (n, one, many) => `${grouped(n)} ${Number(n) === 1 ? one : many}`;

  /** @type {{absent: number, estimated: boolean, vertices: [string, number, number, number, string, string][], orbits: [string, string, number[]][], pieces: string[]}} */
  const data = JSON.parse(byId("data").textContent);
  const about = data.estimated ? "≈\u00a0" : "";
  /** @type {Vertex[]} */
  const vertices = data.vertices.map(([name, colour, degree, orbits, total, entries]) =>
    ({ name, folded: fold(name), colour, degree, orbits, total, entries }));
  /** @type {Vertex[]} */
  let listed = [];
  /** @type {Vertex | undefined} */
  let current;

  /** @type {(tag: string, className: string, ...children: (string | Node)[]) => HTMLElement} */
  function element(tag, className, ...children) {
    const e = document.createElement(tag);
    e.className = className;
    e.append(...children);
    return e;
  }

  /** A copy of part of a vertex colour's key, if the page has one.
   * @type {(vertex: Vertex, selector: string) => Node | string} */
  function keyOf(vertex, selector) {
    return document.querySelector(`#vertex-colours [data-colour="${vertex.colour}"] ${selector}`)?.cloneNode(true) ?? "";
  }

  /** @type {(orbit: number, entry: string, total: string, largest: string) => HTMLElement} */
  function card(orbit, entry, total, largest) {
    const [count, margin] = entry.split("~");
    const [number, form, pieces] = data.orbits[orbit];
    const figure = element("figure", "");
    figure.innerHTML = `<svg viewBox="${byId("profiles").dataset.viewBox}" role="img"><title>${form}</title>` +
      pieces.map((i) => data.pieces[i]).join("") + "</svg>";
    const bar = element("i", "");
    bar.style.width = `${(100 * Number(count)) / Number(largest)}%`;
    figure.append(element("figcaption", "",
      element("span", "line", element("b", "", about + grouped(count)), element("span", "", percent(Number(count) / Number(total)))),
      element("span", "bar", bar),
      margin ? element("span", "detail", `±\u00a0${margin}%`) : "",
      element("span", "name", number === "" ? form : `orbit ${number}`)));
    return figure;
  }

  /** @type {(vertex: Vertex | undefined, most?: number) => void} */
  function show(vertex, most = CARDS) {
    current = vertex;
    byId("profile").hidden = !vertex;
    for (const [i, v] of listed.entries()) {
      byId("matches").children[i].setAttribute("aria-current", String(v === vertex));
    }
    if (!vertex) return;
    const words = vertex.entries.split(" ").slice(1);
    const held = words.length / 2;
    const cards = [];
    for (let i = 0; i < Math.min(held, most); i++) {
      cards.push(card(Number(words[2 * i]), words[2 * i + 1], vertex.total, words[1].split("~")[0]));
    }
    byId("vertex").textContent = vertex.name;
    byId("vertex-label").replaceChildren(keyOf(vertex, ".key"));
    byId("summary").textContent = `It has ${counted(vertex.degree, "neighbour", "neighbours")} and lies in ` +
      `${about}${counted(vertex.total, "connected set", "connected sets")}, in ${data.estimated ? "at least " : ""}` +
      `${counted(vertex.orbits, "orbit", "different orbits")}.` +
      (held < vertex.orbits ? ` This page holds the ${held} most frequent.` : "");
    byId("orbits").replaceChildren(...cards);
    byId("more").hidden = held <= most;
    byId("more").textContent = `Show all ${held}`;
  }

  /** Lists the vertices whose names hold the text: equal ones first, then those that start with it.
   * @type {(text: string) => void} */
  function search(text) {
    const wanted = fold(text.trim());
    /** @type {Vertex[][]} */
    const ranks = [[], [], [], []];
    for (const v of vertices) {
      const at = v.folded.indexOf(wanted);
      if (at >= 0) ranks[v.name === text ? 0 : v.folded === wanted ? 1 : at === 0 ? 2 : 3].push(v);
    }
    const found = ranks.flat();
    listed = found.slice(0, MATCHES);
    byId("matches").replaceChildren(...listed.map((v) => {
      const button = element("button", "", keyOf(v, ".sample"), element("span", "", v.name), element("small", "", grouped(v.degree)));
      button.addEventListener("click", () => show(v));
      return button;
    }));
    let note = found.length === 0 ? "No vertex matches." : `${counted(found.length, "vertex", "vertices")}, with degree`;
    if (found.length > listed.length) note = `First ${listed.length} of ${note}`;
    if (data.absent > 0) note += ` (${grouped(data.absent)} of low degree are not on this page)`;
    byId("found").textContent = note;
    show(listed[0]);
  }

  const box = /** @type {HTMLInputElement} */ (byId("search"));
  box.addEventListener("input", () => search(box.value));
  box.addEventListener("keydown", (event) => {
    const next = listed.indexOf(current) + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? NaN);
    if (!listed[next]) return;
    event.preventDefault();
    show(listed[next]);
    byId("matches").children[next].scrollIntoView({ block: "nearest" });
  });
  byId("more").addEventListener("click", () => show(current, Infinity));
  search(box.value);
})();
