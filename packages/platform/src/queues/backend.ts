import type { BackendFactory, IQueueBackend, QueueBaseOptions } from "bullmq";

/** Where BullMQ keeps its jobs: what every queue and worker is built from. */
export interface Backend {
  readonly name: "postgres" | "redis";
  readonly factory: BackendFactory<IQueueBackend, unknown>;
  /** For a queue, whose calls fail while the backend is down. */
  readonly producer: QueueBaseOptions<unknown>;
  /** For a worker, which waits out an outage. */
  readonly consumer: QueueBaseOptions<unknown>;
  close(): Promise<void>;
}
