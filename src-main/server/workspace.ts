import { EventEmitter } from 'node:events';
import { existsSync, rmSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { AppApi, Call, Home, Opened, OpenSource, RunEvent, Theme } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { LengthUnit } from '../../src-shared/units.ts';
import { cadFormat, exportFormats } from '../export/formats.ts';
import { writeNewFile } from '../store/whole-file.ts';
import { listExamples } from './examples.ts';
import { GeometryThread } from './geometry-thread.ts';
import { projectCalls, type Handlers } from './project-calls.ts';
import { Session } from './session.ts';
import { changeSettings, projectsFolder, readSettings } from './settings.ts';
import { newProjectPath, readSource, type Content } from './sources.ts';

const RECENT_COUNT = 12;

function recentProjects(): Home['recent'] {
  return readSettings()
    .recent.filter((path) => existsSync(path))
    .map((path) => ({ path, name: basename(path, '.fettle'), modified: statSync(path).mtimeMs }));
}

/** What the app server works on: at most one open project. The events are for the windows and the shell. */
export class Workspace extends EventEmitter<{ run: [RunEvent]; project: [path?: string]; theme: [Theme] }> {
  readonly #geometry = new GeometryThread();
  readonly #projectsFolder: Promise<string>;
  #session: Session | undefined;
  /** A part named at launch that waits for its unit. */
  #unitless: Home['unitless'];

  readonly #calls: Handlers<AppApi> = {
    home: async () => ({
      examples: await listExamples(),
      recent: recentProjects(),
      exportFormats: [...exportFormats, cadFormat],
      theme: readSettings().theme,
      project: this.#session?.describe(),
      unitless: this.#unitless,
    }),
    setTheme: ({ theme }) => {
      changeSettings({ theme });
      this.emit('theme', readSettings().theme);
    },
    open: ({ source, units }) => this.#open(source, units),
    closeProject: () => this.#switchTo(undefined),
  };

  constructor(documents?: string) {
    super();
    this.#projectsFolder = projectsFolder(documents);
    this.#geometry.start();
  }

  get isRunning(): boolean {
    return this.#session?.isRunning ?? false;
  }

  async answer(name: string, { project, input }: Call, signal: AbortSignal): Promise<unknown> {
    const session = Object.hasOwn(this.#calls, name) ? undefined : this.#sessionOf(project);
    const calls = session ? projectCalls(session, this.#geometry) : this.#calls;
    const wanted = session ? AbortSignal.any([signal, session.closing]) : signal;
    if (!Object.hasOwn(calls, name)) throw new Error(`There is no call "${name}".`);
    return (calls as Record<string, (input: never, signal: AbortSignal) => unknown>)[name](
      input as never,
      wanted,
    );
  }

  async openAtLaunch(path: string): Promise<void> {
    const opened = await this.#open({ path });
    if ('unitless' in opened) this.#unitless = { source: { path }, ...opened.unitless };
  }

  async close(): Promise<void> {
    await this.#switchTo(undefined);
    await this.#geometry.close();
  }

  #sessionOf(path: string | undefined): Session {
    if (this.#session && this.#session.path === path) return this.#session;
    throw new Error('Another window has closed this project. Reload this one.');
  }

  /** The project that is open stays so until the next has been read without fault. */
  async #open(source: OpenSource, units?: LengthUnit): Promise<Opened> {
    if (this.isRunning)
      throw new InputError('A run is under way. Cancel it or close the project before opening another.');
    const content = await readSource(source, units, this.#geometry);
    if ('unitless' in content) return content;
    const session = await this.#sessionFor(content);
    await this.#switchTo(session);
    const others = readSettings().recent.filter((path) => path !== session.path);
    changeSettings({ recent: [session.path, ...others].slice(0, RECENT_COUNT) });
    return { project: session.describe() };
  }

  async #sessionFor(content: Exclude<Content, { unitless: unknown }>): Promise<Session> {
    const report = (event: RunEvent): boolean => this.emit('run', event);
    if ('path' in content) return Session.open(content.path, report);
    const folder = await this.#projectsFolder;
    if ('study' in content) {
      await this.#geometry.run('designSurface', content.study.designSpace, content.files);
      return Session.create(newProjectPath(folder, content.study.name), content, report);
    }
    const path = newProjectPath(folder, basename(content.upload.name, '.fettle'));
    if (!writeNewFile(path, content.upload.bytes)) throw new Error(`Another program has just made ${path}.`);
    try {
      return Session.open(path, report);
    } catch (error) {
      rmSync(path);
      throw error instanceof InputError
        ? new InputError(error.message.replace(path, content.upload.name))
        : error;
    }
  }

  async #switchTo(session: Session | undefined): Promise<void> {
    const before = this.#session;
    this.#session = session;
    this.#unitless = undefined;
    await before?.close();
    this.emit('project', session?.path);
  }
}
