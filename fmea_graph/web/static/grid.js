// A table to read. Rows are arrays, and events name a row by its index.
import { columnDef, commonOptions, createGrid } from "/_fmea/cells.js";

export default {
  template: "<div></div>",
  props: { table: String },
  emits: ["row", "button"],
  mounted() {
    const { columns, rows, fits, clickable } = JSON.parse(this.table);
    const buttons = new Set(columns.filter((c) => c.kind === "button").map((c) => c.key));
    const rowData = rows.map((cells, index) => ({ cells, index }));
    const choose = ({ column, data, value }) => {
      const key = column.getColId();
      if (buttons.has(key) && value) this.$emit("button", { key, row: data.index });
      else if (clickable && !String(getSelection())) this.$emit("row", data.index);
    };
    this.api = createGrid(this.$el, {
      ...commonOptions,
      columnDefs: columns.map((column, at) => ({
        ...columnDef(column, ({ data }) => data.cells[at], rowData),
        filter: !fits && !column.width,
      })),
      rowData,
      rowClass: clickable ? "clickable" : undefined,
      domLayout: fits ? "autoHeight" : "normal",
      enableCellTextSelection: true,
      onCellClicked: choose,
      onCellKeyDown: (cell) => cell.event.key === "Enter" && choose(cell),
    });
  },
  unmounted() {
    this.api?.destroy();
  },
};
