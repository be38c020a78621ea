import path from 'node:path';
import { chromium, type Browser, type Page } from 'playwright';
import { App } from '../e2e/app.ts';
import { BROWSER_FLAGS, findBrowser } from '../scripts/browser.mjs';
import { run } from '../test/support/cli.ts';
import { enterSandbox } from '../test/support/sandbox.ts';
import { inputs, median, outputOf, peer, row, table } from './support.ts';

/** Listens to what the page and its fitting thread say, and can switch drawing off, which leaves script time alone. */
const PROBE = `
 window.heard = [];
 const post = Worker.prototype.postMessage;
 Worker.prototype.postMessage = function (message, ...rest) {
  if (message?.view && !this.isHeard) this.isHeard = !this.addEventListener('message', ({ data }) => {
   if (data.count > 0) window.firstFootprint ??= performance.now();
   window.heard.push({ time: performance.now(), fitted: data.count, hasDetail: Boolean(data.detail) });
   window.heard.splice(0, window.heard.length - 500);
  });
  return post.call(this, message, ...rest);
 };
 for (const name of ['drawElements', 'drawArrays', 'clear']) {
  const draw = WebGL2RenderingContext.prototype[name];
  WebGL2RenderingContext.prototype[name] = function (...args) { if (window.draws) draw.apply(this, args); };
 }
 window.key = (label, key) => document.querySelector('[role][aria-label="' + label + '"]').dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
 window.painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));`;

const ACTIONS = {
  Scrolling: `document.querySelector('[role=listbox]').scrollTop = 400_000 * (ROUND + 1); await painted()`,
  Filtering: `const box = document.getElementById('find'); Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(box, ROUND % 2 ? '' : 't' + ROUND); box.dispatchEvent(new Event('input', { bubbles: true }))`,
  Selecting: `key('Items', 'ArrowDown')`,
};
const [ROUNDS, SLIDER_STEPS] = [8, 40];

/** The median of each figure that a script gives, without drawing and with it. */
async function timed(page: Page, script: string, pause: () => Promise<unknown>): Promise<string[][]> {
  const columns: number[][][] = [];
  for (const draws of [false, true]) {
    const rounds: number[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      await pause();
      rounds.push(
        await page.evaluate(
          `(async () => { window.draws = ${draws}; const start = performance.now(); ${script.replaceAll('ROUND', String(round))} })()`,
        ),
      );
    }
    columns.push(rounds);
  }
  await page.evaluate('window.draws = false');
  return columns[0][0].map((_, i) =>
    columns.map((rounds) => `${Math.round(median(rounds.map((figures) => figures[i])))} ms`),
  );
}

/** From a key on the slider to the selected Item's new footprint, without drawing and with it. */
async function sliderSteps(page: Page): Promise<string[]> {
  const figures: string[] = [];
  for (const draws of [false, true]) {
    const times: number[] = await page.evaluate(`(async () => {
   window.draws = ${draws};
   const times = [];
   for (let step = 0; step < ${SLIDER_STEPS}; step++) {
    await new Promise((resolve) => setTimeout(resolve, 400));
    await painted();
    heard.length = 0;
    const start = performance.now();
    key('Max error', step % 2 ? 'ArrowLeft' : 'ArrowRight');
    while (!heard.some(({ hasDetail }) => hasDetail)) await painted();
    times.push(heard.find(({ hasDetail }) => hasDetail).time - start);
   }
   window.draws = false;
   return times;
  })()`);
    figures.push(`${Math.round(times.sort((a, b) => a - b)[Math.ceil(0.95 * SLIDER_STEPS) - 1])} ms`);
  }
  return figures;
}

/** Samples the largest page process each second. Returns what gives the peak so far, in MB. */
async function watchMemory(browser: Browser): Promise<() => number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  let peakKiB = 0;
  const timer = setInterval(async () => {
    const { stdout } = await run('ps', ['-o', 'rss=', '-p', ids.join()]);
    peakKiB = Math.max(peakKiB, ...stdout.trim().split(/\s+/).map(Number));
  }, 1000);
  browser.on('disconnected', () => clearInterval(timer));
  return () => peakKiB * 0.001024;
}

/** Each page has a process of its own. */
async function openPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' });
  page.setDefaultTimeout(600_000);
  page.on('dialog', (dialog) => void dialog.accept());
  await page.addInitScript(PROBE);
  return page;
}

export async function benchApp(): Promise<void> {
  const tiles = (count: number): Promise<string> =>
    inputs(`tiles-${count}`, (folder) => outputOf(peer('make_tiles.py', folder, String(count))));
  const [few, many, leave] = [await tiles(10_000), await tiles(100_000), enterSandbox()];
  const browser = await chromium.launch({ executablePath: await findBrowser(), args: BROWSER_FLAGS });
  let page = await openPage(browser);
  let app = new App(page);
  const settled = async (items: string): Promise<void> => {
    await page.getByRole('heading', { name: new RegExp(`(^| )${items} Items`) }).waitFor();
    await page.locator('[aria-label=Readout][aria-busy=false]').waitFor();
    await page.waitForTimeout(700);
  };
  try {
    table('Task', 'Target', 'Script', 'With software drawing');
    await app.start([path.join(few, '000')]);
    await settled('1,000');
    const [visible] = await timed(
      page,
      `
   heard.length = 0;
   key('Max error', ROUND % 2 ? 'ArrowLeft' : 'ArrowRight');
   let all;
   while (!all) {
    if (performance.now() - start > 30_000) throw new Error('The slider move refitted fewer than 1,000 Items.');
    await painted();
    let sum = 0;
    all = heard.find(({ fitted }) => (sum += fitted) >= 1000);
   }
   return [all.time - start];`,
      () => settled('1,000'),
    );
    row('A slider step refits the selected Item, 95th percentile', '16 ms', ...(await sliderSteps(page)));
    row('And 1,000 visible Items', '100 ms', ...visible);

    const firsts = [];
    for (const draws of [false, true]) {
      await app.start();
      await app.press('Open a folder');
      await app.field('Location').fill(few);
      const start: number = await page.evaluate(`window.draws = ${draws}, performance.now()`);
      await app.field('Location').press('Enter');
      // A function, since the page's content security policy refuses a string that is evaluated again at each poll.
      const first = await page.waitForFunction(() => Reflect.get(globalThis, 'firstFootprint') as number);
      firsts.push(`${(((await first.jsonValue()) - start) / 1000).toFixed(1)} s`);
    }
    row('The first footprint of 10,000 files', '2 s', ...firsts);

    // The pages that were loaded so far would stay in the process, and count towards its memory.
    await Promise.all([page.close(), app.server?.stop()]);
    page = await openPage(browser);
    app = new App(page);
    await app.start([many]);
    const peakSoFar = await watchMemory(browser);
    await app.press('Load more');
    await settled('100,000');
    for (const [name, action] of Object.entries(ACTIONS))
      row(
        `${name} 100,000 Items`,
        '100 ms',
        ...(
          await timed(page, `${action}; await painted(); return [performance.now() - start];`, () =>
            page.waitForTimeout(900),
          )
        )[0],
      );
    row('Peak memory, loading and browsing them', '600 MB', `${Math.round(peakSoFar())} MB`, '');
    await page.evaluate(`key('Max error', 'ArrowRight')`);
    await settled('100,000');
    row('And then refitting them all', '600 MB', `${Math.round(peakSoFar())} MB`, '');
  } finally {
    await Promise.all([browser.close(), app.server?.stop()]);
    leave();
  }
}
