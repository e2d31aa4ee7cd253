// One timed run. Its clock goes from the first send until every answer and every event has arrived.

/** Times each transfer from its arrival to the last subscriber that gets it. */
class Stopwatch {
  milliseconds = [];
  #transfersByItem = new Map();

  start(mover, arrivedAt) {
    const transfers = this.#transfersByItem.get(mover.itemId) ?? [];
    transfers.push({ arrivedAt, subscribers: mover.table.subscribers, reached: new Set() });
    this.#transfersByItem.set(mover.itemId, transfers);
  }

  // An item's events come in the order of its transfers, so this is the oldest that the stream lacks.
  onEvent(stream, text) {
    const transfers = this.#transfersByItem.get(/"item_id":"([^"]+)"/.exec(text)[1]);
    const transfer = transfers.find(({ reached }) => !reached.has(stream));
    if (!transfer) throw new Error(`a subscriber got an event twice: ${text}`);
    if (transfer.reached.add(stream).size < transfer.subscribers) return;
    this.milliseconds.push(performance.now() - transfers.shift().arrivedAt);
  }

  percentiles() {
    const sorted = Float64Array.from(this.milliseconds).sort();
    const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
    return { p50_ms: at(0.5), p99_ms: at(0.99) };
  }
}

/**
 * Sends for `seconds`, or `count` transfers. Without a `rate`, each writer sends again once it is answered.
 * With one, transfers arrive on schedule whatever the server does, and waiting for a writer counts as latency.
 */
export class Run {
  #sent = 0;
  #answered = 0;
  #due = 0;
  #delivered = 0;
  #eventBytes = 0;
  #idleWriters = [];
  #waitingSince = [];

  constructor(writers, { seconds, rate, count, patience_s }) {
    this.writers = writers;
    this.seconds = rate || count ? Infinity : seconds;
    this.count = rate ? Math.ceil(rate * seconds) : (count ?? Infinity);
    this.rate = rate;
    this.patienceSeconds = patience_s;
    this.stopwatch = rate ? new Stopwatch() : null;
  }

  async measure() {
    // Writers connect anew, off the clock, because servers close connections that idle between runs.
    await Promise.all(this.writers.map((writer) => writer.open(() => this.#onAnswer(writer))));
    const finished = new Promise((resolve) => (this.finish = resolve));
    const watchdog = this.#watchProgress();
    const cpuBefore = process.cpuUsage();
    this.startedAt = performance.now();
    if (this.rate) {
      this.#idleWriters = [...this.writers];
      this.#arrive(0);
    } else {
      for (const writer of this.writers.slice(0, this.count)) this.#send(writer);
    }
    await finished;
    const seconds = (performance.now() - this.startedAt) / 1000;
    const cpu = process.cpuUsage(cpuBefore);
    clearInterval(watchdog);
    for (const writer of this.writers) writer.close();
    return {
      seconds,
      transfers: this.#sent,
      deliveries: this.#delivered,
      transfers_per_s: this.#sent / seconds,
      deliveries_per_s: this.#delivered / seconds,
      event_bytes: this.#eventBytes / Math.max(this.#delivered, 1),
      generator_cpu_percent: (cpu.user + cpu.system) / 1e4 / seconds,
      ...this.stopwatch?.percentiles(),
    };
  }

  onDelivery(stream, buffer, start, end) {
    this.#eventBytes += end - start;
    this.stopwatch?.onEvent(stream, buffer.latin1Slice(start, end));
    if (++this.#delivered >= this.#due) this.#finishIfComplete();
  }

  #arrive(arrived) {
    const now = performance.now();
    const dueAt = (index) => this.startedAt + (index * 1000) / this.rate;
    for (; arrived < this.count && dueAt(arrived) <= now; arrived++) {
      if (this.#idleWriters.length > 0) this.#send(this.#idleWriters.shift(), now);
      else this.#waitingSince.push(now);
    }
    if (arrived < this.count) setTimeout(() => this.#arrive(arrived), dueAt(arrived) - now);
  }

  #send(writer, arrivedAt) {
    const mover = writer.send();
    this.#sent++;
    this.#due += mover.table.subscribers;
    this.stopwatch?.start(mover, arrivedAt);
  }

  #onAnswer(writer) {
    this.#answered++;
    if (this.#waitingSince.length > 0) this.#send(writer, this.#waitingSince.shift());
    else if (this.rate) this.#idleWriters.push(writer);
    else if (this.#hasMoreToSend()) this.#send(writer);
    this.#finishIfComplete();
  }

  #hasMoreToSend() {
    return this.#sent < this.count && performance.now() - this.startedAt < this.seconds * 1000;
  }

  #finishIfComplete() {
    if (this.#answered === this.#sent && this.#delivered >= this.#due && !this.#hasMoreToSend()) this.finish();
  }

  #watchProgress() {
    let before = -1;
    return setInterval(() => {
      if (this.#answered + this.#delivered === before) {
        throw new Error(`${this.#sent - this.#answered} answers and ${this.#due - this.#delivered} events are missing`);
      }
      before = this.#answered + this.#delivered;
    }, this.patienceSeconds * 1000);
  }
}
