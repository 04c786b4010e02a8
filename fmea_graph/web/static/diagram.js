// Shows a diagram that can be dragged and zoomed, and lights a chain in it.
const LEGIBLE = 0.6;
const COMFORTABLE = 0.85;

export default {
  template: `
    <div @wheel.prevent="onWheel" @pointerdown="onDown" @pointermove="onMove" @pointerup="onUp"
         @dblclick="onDouble" @keydown.enter="choose($event.target)">
      <div ref="canvas" class="canvas"
           :style="{ transform: 'translate(' + x + 'px,' + y + 'px) scale(' + scale + ')' }"></div>
    </div>`,
  emits: ["node", "edge", "centre", "nothing"],
  data: () => ({ x: 0, y: 0, scale: 1 }),
  methods: {
    draw(svg, keepView) {
      this.$refs.canvas.setHTML(svg);
      for (const node of this.all(".node")) node.setAttribute("tabindex", "0");
      // A thin line is hard to hit, so each has a wide, unseen twin.
      for (const path of this.all(".edge path")) {
        const twin = path.cloneNode();
        twin.setAttribute("class", "reach");
        path.after(twin);
      }
      if (!keepView) this.fit(LEGIBLE);
    },
    settle() {
      requestAnimationFrame(() => this.fit(LEGIBLE));
    },
    all(selector) {
      return [...this.$refs.canvas.querySelectorAll(selector)];
    },
    light(chosen, ids) {
      const lit = new Set(ids);
      this.$refs.canvas.classList.toggle("tracing", lit.size > 0);
      for (const node of this.all(".node")) {
        node.classList.toggle("lit", lit.has(node.dataset.id));
        node.classList.toggle("chosen", node.dataset.id === chosen);
      }
      for (const edge of this.all(".edge")) {
        edge.classList.toggle("lit", lit.has(edge.dataset.from) && lit.has(edge.dataset.to));
      }
    },
    // Shows it whole, or if that would be smaller than `least`, the part around its start.
    fit(least) {
      const svg = this.$refs.canvas.firstElementChild;
      const [width, height] = [svg.width.baseVal.value, svg.height.baseVal.value];
      const { clientWidth, clientHeight } = this.$el;
      const whole = Math.min(clientWidth / width, clientHeight / height, 1.3);
      this.scale = whole >= least ? whole : COMFORTABLE;
      const box = svg.querySelector(".start")?.getBBox();
      const view = svg.viewBox.baseVal;
      const place = (room, size, middle) => {
        const spare = room - size * this.scale;
        if (spare >= 0) return spare / 2;
        return Math.max(spare, Math.min(0, room / 2 - middle * this.scale));
      };
      this.x = place(clientWidth, width, box ? box.x + box.width / 2 - view.x : 0);
      this.y = place(clientHeight, height, box ? box.y + box.height / 2 - view.y : 0);
    },
    zoom(factor, x = this.$el.clientWidth / 2, y = this.$el.clientHeight / 2) {
      const scale = Math.max(0.1, Math.min(3, this.scale * factor));
      this.x = x - ((x - this.x) * scale) / this.scale;
      this.y = y - ((y - this.y) * scale) / this.scale;
      this.scale = scale;
    },
    onWheel(event) {
      const { left, top } = this.$el.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 600), event.clientX - left, event.clientY - top);
    },
    onDown(event) {
      if (event.button) return;
      this.grip = { x: event.clientX - this.x, y: event.clientY - this.y, moved: false };
    },
    onMove(event) {
      if (!this.grip || !event.buttons) return;
      const [x, y] = [event.clientX - this.grip.x, event.clientY - this.grip.y];
      this.grip.moved ||= Math.hypot(x - this.x, y - this.y) > 4;
      if (this.grip.moved) Object.assign(this, { x, y });
    },
    onUp(event) {
      if (this.grip && !this.grip.moved) this.choose(event.target);
      this.grip = null;
    },
    choose(target) {
      const [node, edge] = [target.closest(".node"), target.closest(".edge")];
      if (node?.matches(".more")) this.$emit("centre", node.dataset.id.replace(/-\w+-more$/, ""));
      else if (node) this.$emit("node", node.dataset.id);
      else if (edge) this.$emit("edge", { ...edge.dataset });
      else this.$emit("nothing");
    },
    onDouble(event) {
      const node = event.target.closest(".node:not(.more)");
      if (node) this.$emit("centre", node.dataset.id);
    },
  },
};
