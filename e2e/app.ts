import { constants, inflateSync } from 'node:zlib';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { STEPS } from '../renderer/app/steps.ts';
import { served, startStacsmith } from '../test/support/cli.ts';
import { temporaryFolder } from '../test/support/files.ts';
import { enterSandbox } from '../test/support/sandbox.ts';

/** The app as a user meets it. */
export class App {
  constructor(page) {
    this.page = page;
    [this.folder, this.home] = [temporaryFolder(), temporaryFolder()];
    this.rows = page.getByRole('listbox', { name: 'Items' }).getByRole('option');
    this.dialog = page.getByRole('dialog').last();
    this.map = page.getByTestId('map');
    this.problems = page.getByRole('contentinfo', { name: 'Problems' });
  }

  async start(args = [], env = {}) {
    await this.server?.stop();
    this.server = await served(
      startStacsmith(['serve', ...args], { cwd: this.folder, env: { STACSMITH_HOME: this.home, ...env } }),
    );
    await this.page.goto(this.server.url);
  }

  press(name, within = this.page) {
    return within.getByRole('button', { name, exact: true }).click();
  }

  async fromMenu(menu, name) {
    await this.press(menu);
    await this.page.getByRole('menuitem', { name }).click();
  }

  notice(text) {
    return expect(this.page.getByRole('status').filter({ hasText: text })).toBeVisible();
  }

  /** A step of the path, or a tab of the inspector. */
  tab(name) {
    return STEPS.includes(name)
      ? this.press(name, this.page.getByRole('navigation', { name: 'Steps' }))
      : this.page.getByRole('tab', { name }).click();
  }

  async command(label) {
    await this.page.keyboard.press('Control+K');
    await this.field('Command').fill(label);
    await this.field('Command').press('Enter');
    await expect(this.field('Command')).toBeHidden();
  }

  async setView(change) {
    await this.press('View');
    await change(this.dialog);
    await this.page.keyboard.press('Escape');
  }

  async clipboard() {
    await this.page.context().grantPermissions(['clipboard-read']);
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The colour that the map has at a share of its width and height. */
  async colourAt(x, y) {
    const box = await this.map.boundingBox();
    const png = await this.page.screenshot({
      clip: { x: box.x + x * box.width, y: box.y + y * box.height, width: 1, height: 1 },
    });
    const start = png.indexOf('IDAT');
    return [
      ...inflateSync(png.subarray(start + 4, start + 4 + png.readUInt32BE(start - 4)), {
        finishFlush: constants.Z_SYNC_FLUSH,
      }).subarray(1, 4),
    ];
  }

  async seriousFindings() {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    return violations
      .filter(({ impact }) => /serious|critical/.test(impact))
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, any }) => `${id}: ${html.slice(0, 200)} ${any[0]?.message ?? ''}`),
      );
  }

  choose(name) {
    return this.page.getByRole('tabpanel').getByText(name, { exact: true }).click();
  }

  field(name) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  async enter(name, text) {
    await this.field(name).fill(String(text));
    await this.field(name).press('Enter');
  }

  /** Changes a part of a field's text, and leaves the field. */
  async retype(name, part, text) {
    await this.field(name).fill((await this.field(name).inputValue()).replace(part, text));
    await this.field(name).blur();
  }

  row(id) {
    return this.rows.filter({ has: this.page.getByText(id, { exact: true }) });
  }

  figure(name) {
    return this.page.getByTestId(name);
  }

  async drop(file) {
    const browser = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [file], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }

  asset(key) {
    return this.page.getByRole('listitem', { name: key, exact: true });
  }

  async openLocation(opener, location) {
    await this.press(opener);
    await this.enter('Location', location);
  }

  async settled(items) {
    if (items !== undefined)
      await expect(this.page.getByRole('heading', { name: new RegExp(`^${items} Items?$`) })).toBeVisible();
    await expect(this.page.getByRole('progressbar', { name: 'Reading' })).toBeHidden();
    await expect(this.page.getByRole('region', { name: 'Readout' })).toHaveAttribute('aria-busy', 'false');
  }

  async mapSettled() {
    await this.settled();
    await expect(this.map).toHaveAttribute('aria-busy', 'false');
  }

  async select(id) {
    await this.row(id).click();
    await expect(this.page.getByRole('region', { name: 'Readout' })).toContainText(id);
  }

  /** Drags a slider to a share of its track, and calls `whileHeld` before letting go. */
  async drag(name, share, whileHeld) {
    const thumb = this.page.getByRole('slider', { name });
    await thumb.hover();
    const track = await thumb.locator('..').boundingBox();
    await this.page.mouse.down();
    await this.page.mouse.move(track.x + share * track.width, track.y + track.height / 2, { steps: 4 });
    await whileHeld?.();
    await this.page.mouse.up();
    await this.settled();
  }

  async previewOf(id) {
    await this.select(id);
    await this.tab('JSON');
    await this.settled();
    return JSON.parse(await this.page.getByTestId('item-json').textContent());
  }

  async startExport(destination) {
    await this.press('Export catalog');
    await this.field('Folder or bucket').fill(destination);
    await this.press('Export', this.dialog);
  }

  async exportTo(destination) {
    await this.startExport(destination);
    await this.press('Done');
    await expect(this.dialog).toBeHidden();
  }

  async saveAs(name) {
    await this.press('Save recipe');
    await this.enter('File name', name);
    await this.notice(name);
  }
}

export const test = base.extend({
  sandbox: [
    async ({ browserName: _ }, provide) => {
      const leave = enterSandbox();
      await provide();
      leave();
    },
    { scope: 'worker', auto: true },
  ],
  app: async ({ page }, provide) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        !message.text().startsWith('Failed to load resource') &&
        faults.push(message.text()),
    );
    page.on(
      'request',
      (request) => /^(http:\/\/127\.0\.0\.1|blob:|data:)/.test(request.url()) || faults.push(request.url()),
    );
    // Leaving the page is the one question that only the browser can ask.
    page.on('dialog', (dialog) => (dialog.type() === 'beforeunload' || faults.push(dialog.message()), dialog.accept()));
    const app = new App(page);
    await provide(app);
    await app.server?.stop();
    expect(app.server?.output.stderr ?? '').not.toContain('threaded()');
    expect(faults).toEqual([]);
  },
});

export { expect };
