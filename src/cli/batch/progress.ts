import { print, STDERR } from '../stdio.js';

const WIDTH = 24;
/** Work that ends sooner than this many milliseconds shows no bar. */
const DELAY = 700;

/** A bar on the terminal's last line. Clear it before printing anything else. */
export class Progress {
  private readonly began = Date.now();
  private isShown = false;

  constructor(
    private readonly files: number,
    /** Zero if unknown. */
    private readonly bytes: number,
  ) {}

  draw(files: number, bytes: number): void {
    const elapsed = Date.now() - this.began;
    if (elapsed < DELAY) return;
    const share = this.bytes > 0 ? Math.min(1, bytes / this.bytes) : 0;
    const filled = Math.round(share * WIDTH);
    const parts = [
      this.bytes > 0 && `[${'#'.repeat(filled).padEnd(WIDTH, '.')}] ${Math.floor(100 * share)}%`,
      this.files > 1 && `${files}/${this.files} files`,
      `${Math.round(bytes / 1e6)} MB`,
      share > 0 && `${Math.ceil((elapsed * (1 - share)) / share / 1000)} s left`,
    ];
    print(`\r${parts.filter(Boolean).join('  ')}\x1b[K`, STDERR);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) print('\r\x1b[K', STDERR);
    this.isShown = false;
  }
}
