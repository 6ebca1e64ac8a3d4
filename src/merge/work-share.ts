const FRONT = 0;
const BACK = 1;

/**
 * Shares the sections of a book between threads. The one that writes the file takes them from the
 * front, and its helpers from the back, until they meet.
 */
export class WorkShare {
  /** `memory` comes from `WorkShare.create`, and is the same for all the threads. */
  constructor(private readonly memory: Int32Array) {}

  static create(sectionCount: number): Int32Array {
    const memory = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    memory[BACK] = sectionCount;
    return memory;
  }

  takeFromFront(index: number): void {
    Atomics.store(this.memory, FRONT, index);
  }

  /** The index of the last section that nobody has taken, if any is left. */
  takeFromBack(): number | undefined {
    const index = Atomics.sub(this.memory, BACK, 1) - 1;
    return index > Atomics.load(this.memory, FRONT) ? index : undefined;
  }
}
