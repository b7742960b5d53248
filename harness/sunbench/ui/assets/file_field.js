// A labelled native file input. It sends the files to the server, and emits their tickets.
export default {
  template: `
    <div class="file">
      <input type="file" :id="id + '-control'" :multiple="multiple" @change="send">
      <label :for="id + '-control'" class="button">{{ label }}</label>
      <template v-if="sending">
        <progress aria-label="Uploading"></progress>
        <button type="button" @click="sending.abort()">Cancel</button>
      </template>
      <p v-if="failure || error" class="error" role="alert">{{ failure || error }}</p>
    </div>`,
  props: ["id", "label", "kind", "mostBytes", "multiple", "error"],
  emits: ["received"],
  data() {
    return { sending: null, failure: "" };
  },
  methods: {
    async ticketOf(file) {
      if (file.size > this.mostBytes) {
        throw new Error(`${file.name}: is larger than the limit of ${this.mostBytes / 1e6} MB.`);
      }
      const query = new URLSearchParams({ kind: this.kind, name: file.name });
      const options = { method: "POST", body: file, signal: this.sending.signal };
      const answer = await (await fetch(`/upload?${query}`, options)).json();
      if (!answer.ticket) throw new Error(answer.error);
      return answer.ticket;
    },
    async send(event) {
      const files = [...event.target.files];
      this.failure = "";
      this.sending = Vue.markRaw(new AbortController());
      try {
        const tickets = [];
        for (const file of files) tickets.push(await this.ticketOf(file));
        if (tickets.length) this.$emit("received", tickets.join(" "));
      } catch (error) {
        this.failure = error.name === "AbortError" ? "" : error.message;
      }
      this.sending = null;
      event.target.value = ""; // so that the same file can be chosen again
    },
  },
};
