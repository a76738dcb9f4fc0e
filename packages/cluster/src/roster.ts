import { PolarkitError } from '@polarkit/core';
import type { Report } from './protocol.js';

/** A worker that has been silent for this long has gone; a run waits as long before it says so. */
const PATIENCE_MILLISECONDS = 3000;

type Presence = Exclude<Report, { type: 'tally' }>;

/** Who serves a run, and who refuses it. */
export class Roster {
  private readonly workers = new Map<string, { report: Presence; heardAt: number }>();
  private servedAt = performance.now();
  private complained = false;
  /** Whether any shard has come back. */
  productive = false;

  constructor(
    private readonly place: string,
    private readonly notify: (message: string) => void,
  ) {}

  get threads(): number {
    const reports = [...this.workers.values()].map(({ report }) => report);
    return reports.reduce(
      (sum, report) => sum + (report.type === 'serving' ? report.threads : 0),
      0,
    );
  }

  hear(report: Presence): void {
    const { worker } = report;
    const before = this.workers.get(worker)?.report.type;
    this.workers.set(worker, { report, heardAt: performance.now() });
    if (report.type === before) return;
    if (report.type === 'serving') {
      this.notify(
        `Worker ${worker} joins, with ${report.threads} thread${report.threads === 1 ? '' : 's'}.`,
      );
    } else if (report.type === 'refusing') {
      this.notify(`Worker ${worker} refuses the job: ${report.reason}`);
    } else this.notify(`Worker ${worker} has left.`);
  }

  /** While Redis is out of reach nobody can be heard, and nobody is to blame. */
  excuseSilence(): void {
    this.servedAt = performance.now();
    for (const entry of this.workers.values()) entry.heardAt = this.servedAt;
  }

  /** Drops silent workers, and says when there are none. Throws if waiting looks futile. */
  review(): void {
    const now = performance.now();
    for (const [worker, { report, heardAt }] of this.workers) {
      if (now - heardAt < PATIENCE_MILLISECONDS) continue;
      this.workers.delete(worker);
      if (report.type === 'serving') this.notify(`Worker ${worker} has gone silent.`);
    }
    if (this.threads > 0) {
      this.servedAt = now;
      this.complained = false;
    } else if (now - this.servedAt >= PATIENCE_MILLISECONDS) this.complain();
  }

  private complain(): void {
    for (const { report } of this.workers.values()) {
      if (report.type === 'refusing' && (report.failed || !this.productive)) {
        throw new PolarkitError(`No worker can run this job. ${report.worker}: ${report.reason}`, {
          kind: 'environment',
        });
      }
    }
    if (this.complained) return;
    this.complained = true;
    this.notify(
      `No worker serves the queue at ${this.place}. Start \`polarkit worker --redis URL\`; the run waits.`,
    );
  }
}
