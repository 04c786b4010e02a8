// The worksheet's cell editors: a field with a list of choices beneath it.
import { element, shown } from "./cells.js";

class ListEditor {
  start(params, field, className) {
    this.params = params;
    this.field = field;
    this.choices = [];
    this.active = -1;
    this.list = element("div", "choices");
    this.list.setAttribute("role", "listbox");
    this.gui = element("div", `editor ${className}`);
    this.gui.append(field, this.list);
    this.typed = params.eventKey?.length === 1;
    const cleared = ["Backspace", "Process"].includes(params.eventKey);
    field.value = this.typed ? params.eventKey : cleared ? "" : params.startText(params);
    field.setAttribute("aria-label", params.colDef.headerName);
    field.addEventListener("keydown", (event) => this.onKey(event));
  }

  onKey(event) {
    // The Enter that ends a Chinese or Japanese word must not end the edit too.
    if (event.isComposing) return event.stopPropagation();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.choices.length) {
      event.preventDefault();
      event.stopPropagation();
      this.mark(Math.max(0, Math.min(this.choices.length - 1, this.active + step)));
      this.field.value = this.choices[this.active].value;
    }
  }

  offer(choices) {
    this.choices = choices;
    this.active = -1;
    this.list.replaceChildren(
      ...choices.map(({ value, note }) => {
        const option = element("div", "choice");
        option.setAttribute("role", "option");
        option.append(element("span", "value", value), " ", element("span", "note", note));
        option.addEventListener("mousedown", (event) => event.preventDefault());
        option.addEventListener("click", (event) => {
          // The list opens under the pointer, so a third click must not choose a rating.
          if (event.detail > 2) return;
          this.field.value = value;
          this.params.stopEditing(true);
        });
        return option;
      }),
    );
  }

  mark(index) {
    this.active = index;
    [...this.list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    this.list.children[index]?.scrollIntoView({ block: "nearest" });
  }

  afterGuiAttached() {
    this.field.focus();
    this.field.setSelectionRange(this.field.value.length, this.field.value.length);
  }

  getGui() {
    return this.gui;
  }

  getValue() {
    return this.field.value;
  }

  isPopup() {
    return true;
  }
}

export class RatingEditor extends ListEditor {
  init(params) {
    this.start(params, element("input", ""), "rating");
    this.offer(params.scale().map(([value, note]) => ({ value: shown(value), note })));
    const follow = () => this.mark(this.choices.findIndex((c) => c.value === this.field.value));
    this.field.addEventListener("input", follow);
    follow();
    const remark = params.remark(params);
    if (remark) this.gui.append(element("div", "remark", remark));
  }

  afterGuiAttached() {
    super.afterGuiAttached();
    if (!this.typed) this.field.select();
  }
}

export class TextEditor extends ListEditor {
  init(params) {
    this.start(params, element("textarea", ""), params.suggest ? "text offering" : "text");
    this.field.addEventListener("input", () => this.ask());
    if (this.typed) this.ask();
  }

  onKey(event) {
    if (event.key === "Enter" && (event.altKey || event.shiftKey)) {
      event.preventDefault();
      event.stopPropagation();
      this.field.setRangeText("\n", this.field.selectionStart, this.field.selectionEnd, "end");
    }
    super.onKey(event);
  }

  ask() {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.params.suggest?.(this.field.value, this), 150);
  }

  destroy() {
    clearTimeout(this.pause);
  }
}
