// Passes the user's file and choices to the worker, and shows what comes back.

import workerSource from "lcdsim-worker.txt";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`#${id} is missing`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function create(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const form = element("choices", HTMLFormElement);
const picker = element("file", HTMLInputElement);
const moduleList = element("module", HTMLSelectElement);
const settings = element("settings", HTMLDivElement);
const options = element("options", HTMLInputElement);
const result = element("result", HTMLElement);
const status = element("status", HTMLParagraphElement);
const progress = element("progress", HTMLProgressElement);
const save = element("save", HTMLAnchorElement);
const report = element("report", HTMLIFrameElement);

// A worker that is made from a blob is bound by the page's Content-Security-Policy; one from a server is not.
const workerUrl = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
/** @type {Worker | null} */
let worker = startWorker();
/** @type {File | string | null} */
let trace = null;

function startWorker() {
  const started = new Worker(workerUrl);
  /** @param {MessageEvent<Reply>} event */
  started.onmessage = ({ data }) => {
    if ("modules" in data) showCatalogue(data);
    else if ("progress" in data) progress.value = data.progress;
    else if ("error" in data) show("error", data.error);
    else showReport(data.report);
  };
  started.onerror = (event) => {
    stopWorker();
    show("error", `lcdsim could not run in this browser: ${event.message}`);
  };
  return started;
}

function stopWorker() {
  if (worker) worker.terminate();
  worker = null;
}

/**
 * @param {"idle" | "busy" | "report" | "error"} state
 * @param {string} message
 */
function show(state, message) {
  result.className = state;
  status.textContent = message;
  if (state !== "report") result.scrollIntoView({ block: "nearest" });
}

function traceName() {
  return trace instanceof File ? trace.name : String(trace).replace(/.*\//, "");
}

/** @param {string} html */
function showReport(html) {
  URL.revokeObjectURL(save.href);
  save.href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  save.download = `${traceName()}.html`;
  report.srcdoc = html;
  show("report", `The report on ${traceName()} is ready.`);
}

/** @param {Catalogue} catalogue */
function showCatalogue({ modules, examples }) {
  if (moduleList.length > 1) return;
  for (const family of new Set(modules.map((module) => module.family))) {
    const members = modules.filter((module) => module.family === family);
    const choices = members.map(({ id, summary }) => new Option(`${id}: ${summary}`, id));
    moduleList.append(create("optgroup", { label: family }, ...choices));
  }
  moduleList.onchange = () => {
    const chosen = modules.filter(({ id }) => id === moduleList.value);
    settings.replaceChildren(...chosen.flatMap((module) => module.settings).map(({ name, usual, meaning }) =>
      create("label", {}, name, create("input", { name, placeholder: usual }), create("small", {}, meaning))));
  };
  for (const { path, summary } of examples) {
    const onclick = () => {
      form.reset();
      settings.replaceChildren();
      replay(path);
    };
    const button = create("button", { type: "button", title: summary, onclick }, path.replace(/.*\//, ""));
    if (path.includes("/faults/")) element("faults", HTMLUListElement).append(create("li", {}, button, " ", summary));
    else element("examples", HTMLParagraphElement).append(button);
  }
}

/** The form as options of `lcdsim replay`. Quotes keep spaces within a word, as in a shell. */
function optionWords() {
  const given = [...settings.querySelectorAll("input")].filter(({ value }) => value.trim());
  const typed = options.value.match(/(?:"[^"]*"|'[^']*'|\S)+/g) || [];
  return [
    ...(moduleList.value ? ["--module", moduleList.value] : []),
    ...given.flatMap(({ name, value }) => ["--set", `${name}=${value.trim()}`]),
    ...typed.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2")),
  ];
}

/** @param {File | string} chosen */
function replay(chosen) {
  if (result.className === "busy") stopWorker();
  trace = chosen;
  progress.removeAttribute("value");
  show("busy", `Replaying ${traceName()}…`);
  /** @type {Job} */
  const job = { trace, words: optionWords() };
  worker = worker || startWorker();
  worker.postMessage(job);
}

/** @param {Document} page */
function acceptDrops(page) {
  page.ondragover = (event) => event.preventDefault();
  page.ondrop = (event) => {
    const files = event.dataTransfer ? event.dataTransfer.files : [];
    if (files.length === 0) return;
    event.preventDefault();
    if (files.length === 1) return replay(files[0]);
    stopWorker();
    show("error", "The page takes one file at a time.");
  };
}

acceptDrops(document);
element("choose", HTMLButtonElement).onclick = () => picker.click();
picker.onchange = () => {
  if (picker.files && picker.files.length > 0) replay(picker.files[0]);
  // The same file can then be chosen again.
  picker.value = "";
};
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (trace) replay(trace);
  else picker.click();
});
element("stop", HTMLButtonElement).onclick = () => {
  stopWorker();
  show("idle", "Stopped.");
};

// The frame is as tall as the report, so that only the page scrolls.
const fitReport = new ResizeObserver(([{ target }]) => {
  report.style.height = `${Math.ceil(target.getBoundingClientRect().height)}px`;
});
report.onload = () => {
  const page = report.contentDocument;
  if (!page || !report.srcdoc) return;
  acceptDrops(page);
  fitReport.disconnect();
  fitReport.observe(page.documentElement);
  requestAnimationFrame(() => requestAnimationFrame(() => result.scrollIntoView()));
};
