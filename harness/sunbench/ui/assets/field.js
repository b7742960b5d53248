// A labelled native control. It holds its own text, so that no update from the server
// disturbs the typing; only a new `revision` replaces that text.
const TYPING_PAUSE_MS = 250;

export default {
  template: `
    <div class="field" :class="{ faulty: error, broad: isBroad }">
      <label :for="id + '-control'">{{ unit ? label + " " : label }}<span v-if="unit" class="unit">({{ unit }})</span></label>
      <div class="control">
        <select v-if="choices" v-bind="shared" v-model="text" @change="commit">
          <option v-for="[key, words] in choices" :key="key" :value="key">{{ words }}</option>
        </select>
        <textarea v-else-if="rows" v-bind="shared" :rows="rows" :placeholder="placeholder"
          v-model="text" @input="typed" @change="commit" spellcheck="false"></textarea>
        <input v-else type="text" v-bind="shared" :placeholder="placeholder" autocomplete="off"
          v-model="text" @input="typed" @change="commit" spellcheck="false">
      </div>
      <div class="notes" :id="id + '-notes'">
        <p v-if="error" class="error" role="alert">{{ error }}</p>
        <p v-if="mark || help"><span v-if="mark" class="mark" :class="mark">{{ mark }}</span>{{ help }}</p>
      </div>
    </div>`,
  props: [
    "id", "name", "label", "unit", "help", "choices", "rows", "isBroad",
    "value", "revision", "placeholder", "mark", "error",
  ],
  emits: ["commit"],
  data() {
    return { text: this.value ?? "", sent: this.value ?? "" };
  },
  computed: {
    shared() {
      return {
        id: this.id + "-control",
        name: this.name,
        title: this.name,
        "aria-invalid": Boolean(this.error),
        "aria-describedby": this.id + "-notes",
      };
    },
  },
  watch: {
    revision() {
      clearTimeout(this.pause);
      this.text = this.sent = this.value;
    },
    error() {
      this.reveal();
    },
  },
  mounted() {
    this.reveal();
  },
  methods: {
    typed(event) {
      clearTimeout(this.pause);
      const isWhole = event.inputType === "insertFromPaste" || event.data?.length > 1;
      this.pause = setTimeout(this.commit, isWhole ? 0 : TYPING_PAUSE_MS);
    },
    commit() {
      clearTimeout(this.pause);
      if (this.text !== this.sent) this.$emit("commit", (this.sent = this.text));
    },
    reveal() {
      if (!this.error) return;
      for (let at = this.$el.closest("details"); at; at = at.parentElement.closest("details")) {
        at.open = true;
      }
    },
  },
};
