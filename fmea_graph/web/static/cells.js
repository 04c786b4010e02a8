// How cells look in every grid. Values reach the page as text nodes only.
import * as AgGrid from "nicegui-aggrid";

AgGrid.ModuleRegistry.registerModules([AgGrid.AllCommunityModule]);

export const createGrid = AgGrid.createGrid;

export const commonOptions = {
  theme: AgGrid.themeQuartz.withParams({
    accentColor: "#14568c",
    borderColor: "#dde2e8",
    cellHorizontalPadding: 9,
    columnBorder: { color: "#eef1f4" },
    fontFamily: "inherit",
    fontSize: 14,
    foregroundColor: "#1f2933",
    headerBackgroundColor: "#f4f6f8",
    headerFontSize: 13,
    headerFontWeight: 600,
    wrapperBorderRadius: 8,
  }),
  animateRows: false,
  headerHeight: 40,
  rowHeight: 38,
  overlayNoRowsTemplate: "No lines",
  suppressDragLeaveHidesColumns: true,
  tooltipShowDelay: 400,
};

export function element(tag, className, text) {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text ?? "";
  return made;
}

export function shown(value) {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(shown).join(", ");
  if (typeof value !== "number" || Number.isInteger(value)) return String(value);
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

function marked(className, value) {
  const made = element("span", shown(value) && className, shown(value));
  made.dataset.value = shown(value);
  return made;
}

function text({ value }) {
  const made = element("span", "clamp", shown(value));
  made.title = made.textContent;
  return made;
}

function shift({ value, column }) {
  const [before, after] = value ?? [];
  if (before === after && column.getColId() === "ap") return marked("ap", after);
  if (before === after) return element("span", "", shown(after));
  const made = element("span", "shift");
  made.append(element("span", "was", `${shown(before) || "–"} → `), shown(after) || "–");
  return made;
}

const RENDERERS = {
  text,
  shift,
  number: ({ value }) => element("span", "", shown(value)),
  severity: ({ value }) => element("span", "", shown(value)),
  ap: ({ value }) => marked("ap", value),
  tag: ({ value }) => marked("tag", value),
  button: ({ value }) => element(value ? "button" : "span", value ? "cell-button" : "", value),
};

const PRIORITIES = ["VL", "L", "M", "H", "VH"];
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const COMPARATORS = {
  text: (a, b) => collator.compare(shown(a), shown(b)),
  ap: (a, b) => PRIORITIES.indexOf(a) - PRIORITIES.indexOf(b) || collator.compare(a, b),
  shift: (a, b) =>
    PRIORITIES.includes(a?.[1]) ? COMPARATORS.ap(a[1], b?.[1]) : (a?.[1] ?? 0) - (b?.[1] ?? 0),
};

// Longer texts get more of the room. A Chinese or Japanese letter is as wide as two Latin ones.
function share(valueGetter, rows) {
  const step = Math.ceil(rows.length / 200);
  const texts = rows.filter((_, at) => at % step === 0).map((data) => shown(valueGetter({ data })));
  const widths = texts.filter(Boolean).map((t) => t.replace(/[\u2e80-\uffef]/g, "..").length);
  const mean = widths.length ? widths.reduce((a, b) => a + b) / widths.length : 24;
  return Math.max(0.8, Math.min(1.8, Math.sqrt(mean / 24)));
}

export function columnDef(column, valueGetter, rows) {
  const kind = column.kind ?? "text";
  const figure = ["number", "severity", "ap", "shift"].includes(kind);
  const flex = column.width ? 0 : share(valueGetter, rows);
  const size = flex
    ? { initialFlex: flex, minWidth: Math.round(124 * Math.max(flex, 1)) }
    : { initialWidth: column.width, minWidth: 44 };
  return {
    ...size,
    colId: column.key,
    headerName: column.title,
    headerTooltip: column.hint,
    headerClass: figure ? "centred" : undefined,
    wrapHeaderText: true,
    cellClass: figure ? "centred" : undefined,
    autoHeight: kind === "text",
    cellDataType: false,
    cellRenderer: RENDERERS[kind],
    comparator: COMPARATORS[kind],
    hide: Boolean(column.hidden),
    initialPinned: column.pinned,
    sortable: kind !== "button",
    sortingOrder: figure ? ["desc", "asc", null] : ["asc", "desc", null],
    valueGetter,
  };
}
