// The worksheet's grid. It asks the server for each edit, and is sent only the rows that changed.
import { columnDef, commonOptions, createGrid, element, shown } from "/_fmea/cells.js";
import { RatingEditor, TextEditor } from "/_fmea/editors.js";

const RATINGS = ["severity", "occurrence", "detection"];

function origin(line) {
  return line.inherited ? `Inherited from “${line.severity_from}”` : "";
}

function severityCell({ value, data }) {
  if (!data.inherited) return element("span", "", shown(value));
  const made = element("span", "inherited", shown(value));
  made.title = origin(data);
  return made;
}

function fullText(line, key) {
  return String(line[key === "item" ? "item_text" : key] ?? "");
}

export default {
  template: `
    <div>
      <div class="cell-bar">
        <span class="place">{{ place }}</span>
        <span class="content">{{ content }}</span>
        <span class="count">{{ count }}</span>
      </div>
      <div ref="grid" class="grid fill" @keydown.capture="onKey" @mousedown.capture="onMouse"></div>
    </div>`,
  props: { table: String },
  emits: ["edit", "suggest", "chosen", "command"],
  data: () => ({ place: "", content: "", count: "" }),
  mounted() {
    const { columns, rows, scales, revision, start, startColumn } = JSON.parse(this.table);
    Object.assign(this, { scales, revision, firstRows: rows, waiting: new Map() });
    this.api = createGrid(this.$refs.grid, {
      ...commonOptions,
      columnDefs: columns.map(this.define),
      rowData: rows,
      getRowId: ({ data }) => data.id,
      rowSelection: {
        mode: "multiRow",
        checkboxes: false,
        headerCheckbox: false,
        enableClickSelection: true,
      },
      readOnlyEdit: true,
      cacheQuickFilter: true,
      enterNavigatesVerticallyAfterEdit: true,
      stopEditingWhenCellsLoseFocus: true,
      // A line stays where it is while it is edited, even in a sorted or filtered sheet.
      suppressModelUpdateAfterUpdateTransaction: true,
      overlayNoRowsTemplate: "No lines yet. “Add line” starts the worksheet.",
      onCellEditingStarted: this.onEditingStarted,
      onCellEditingStopped: () => setTimeout(() => this.isEditing() || (this.opened = null)),
      onCellEditRequest: ({ data, column, newValue }) => this.request(data, column, newValue),
      onCellFocused: this.onFocus,
      onSelectionChanged: () => this.$emit("chosen", { ids: this.chosenIds() }),
      onModelUpdated: this.recount,
      onFirstDataRendered: () => start && this.reveal(start, startColumn),
    });
    // A cell is no text field, so the browser sends these to the page rather than to the cell.
    document.addEventListener("copy", this.onCopy);
    document.addEventListener("paste", this.onPaste);
  },
  unmounted() {
    document.removeEventListener("copy", this.onCopy);
    document.removeEventListener("paste", this.onPaste);
    this.api?.destroy();
  },
  methods: {
    define(column) {
      const { key, editor, kind } = column;
      const numeric = kind === "number" || kind === "severity";
      const value = ({ data }) => this.waiting.get(`${data.id} ${key}`) ?? data[key];
      const definition = columnDef(column, value, this.firstRows);
      return {
        ...definition,
        cellRenderer: kind === "severity" ? severityCell : definition.cellRenderer,
        filter: numeric ? "agNumberColumnFilter" : "agTextColumnFilter",
        filterParams: numeric ? { defaultOption: "greaterThanOrEqual" } : undefined,
        editable: Boolean(editor),
        cellEditor: RATINGS.includes(editor) ? RatingEditor : TextEditor,
        cellEditorPopup: true,
        cellEditorParams: {
          startText: ({ data }) => fullText(data, key),
          scale: () => this.scales[editor],
          remark: ({ data }) => (key === "severity" ? this.severityRemark(data) : ""),
          suggest: editor === "cause" ? this.suggest : undefined,
        },
      };
    },
    severityRemark(line) {
      const reach = line.effect ? "A new figure rates the effect, on every line that has it." : "";
      return [origin(line), reach].filter(Boolean).join(". ");
    },
    isEditing() {
      return this.api.getEditingCells().length > 0;
    },
    onEditingStarted({ data, column }) {
      const key = column.getColId();
      this.opened = { id: data.id, key, text: fullText(data, key), revision: this.revision };
    },
    request(line, column, value) {
      const key = column.getColId();
      const text = String(value ?? "");
      const editing = this.opened?.id === line.id && this.opened.key === key;
      const seen = editing ? this.opened : { text: fullText(line, key), revision: this.revision };
      const waiting = this.waiting.has(`${line.id} ${key}`);
      if (text === seen.text && !waiting) return;
      this.waiting.set(`${line.id} ${key}`, text);
      this.redraw([line.id]);
      this.$emit("edit", { id: line.id, key, text, based_on: seen.revision });
    },
    suggest(text, editor) {
      this.asking = editor;
      this.$emit("suggest", text);
    },
    offer(text, choices) {
      if (this.asking?.getValue() === text) this.asking.offer(choices);
    },
    // Takes the rows that changed, and shows the stored value again where an edit was waiting.
    patch(json) {
      const { update, add, remove, revision, settled, columns, scales } = JSON.parse(json);
      if (columns) this.api.setGridOption("columnDefs", columns.map(this.define));
      if (settled) this.waiting.delete(settled.join(" "));
      this.scales = scales ?? this.scales;
      this.revision = revision;
      if (update.length) this.api.applyTransaction({ update });
      // Ending the edit sends it, so that the refusal shows what was typed.
      if (remove.includes(this.opened?.id)) this.api.stopEditing();
      if (remove.length) this.api.applyTransaction({ remove: remove.map((id) => ({ id })) });
      for (const [addIndex, rows] of add) this.api.applyTransaction({ add: rows, addIndex });
      this.redraw([...update.map((line) => line.id), ...(settled ?? []).slice(0, 1)]);
      this.describe();
    },
    redraw(ids) {
      const rowNodes = ids.map((id) => this.api.getRowNode(id)).filter(Boolean);
      if (rowNodes.length) this.api.refreshCells({ rowNodes, force: true });
    },
    focused() {
      const cell = this.api?.getFocusedCell();
      const node = cell && this.api.getDisplayedRowAtIndex(cell.rowIndex);
      return node ? { node, column: cell.column, key: cell.column.getColId() } : null;
    },
    onFocus() {
      this.describe();
      const node = this.focused()?.node;
      if (node && this.byKeyboard && !node.isSelected()) node.setSelected(true, true);
    },
    describe() {
      const cell = this.focused();
      if (!cell) return;
      const line = cell.node.data;
      const { headerName, headerTooltip, cellEditorParams } = cell.column.getColDef();
      const meaning = cellEditorParams.scale()?.find(([value]) => value === line[cell.key])?.[1];
      const inherited = cell.key === "severity" ? origin(line) : "";
      this.place = `${line.line} · ${headerTooltip ?? headerName}`;
      this.content = [fullText(line, cell.key), meaning, inherited].filter(Boolean).join(" · ");
    },
    recount({ api }) {
      let all = 0;
      api.forEachNode(() => all++);
      const visible = api.getDisplayedRowCount();
      const part = visible < all ? `${visible.toLocaleString("en")} of ` : "";
      this.count = `${part}${all.toLocaleString("en")} ${all === 1 ? "line" : "lines"}`;
    },
    chosenIds() {
      return this.api.getSelectedRows().map((line) => line.id);
    },
    search(text) {
      this.api.setGridOption("quickFilterText", text);
    },
    reveal(id, column) {
      const node = this.api.getRowNode(id);
      if (!node) return;
      if (!node.displayed) {
        this.api.setFilterModel(null);
        this.search("");
      }
      node.setSelected(true, true);
      this.api.ensureNodeVisible(node, "middle");
      if (column) this.api.ensureColumnVisible(column);
      this.api.setFocusedCell(node.rowIndex, column ?? "mode");
    },
    activeCell() {
      return document.activeElement.matches(".worksheet .ag-cell") ? this.focused() : null;
    },
    onMouse() {
      this.byKeyboard = false;
    },
    onKey(event) {
      this.byKeyboard = true;
      const cell = this.activeCell();
      if (!cell) return;
      const control = event.ctrlKey || event.metaKey;
      const command = control
        ? { z: "undo", Delete: "remove" }[event.key]
        : { Insert: "add" }[event.key];
      if (!command) return;
      event.preventDefault();
      event.stopPropagation();
      this.$emit("command", command);
    },
    onCopy(event) {
      const cell = this.activeCell();
      if (!cell) return;
      event.preventDefault();
      event.clipboardData.setData("text/plain", fullText(cell.node.data, cell.key));
    },
    onPaste(event) {
      const cell = this.activeCell();
      if (!cell?.column.getColDef().editable) return;
      event.preventDefault();
      const text = event.clipboardData.getData("text/plain").trim();
      if (text.includes("\t")) this.$emit("command", "paste-block");
      else this.request(cell.node.data, cell.column, text);
    },
  },
};
