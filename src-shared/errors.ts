export type StudyPath = readonly (string | number)[];

/** Input that the user can correct. The command line prints the message alone and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Where in the study the cause is, as keys and indices, so that the window can point at the field. */
  readonly path: StudyPath;

  constructor(message: string, path: StudyPath = []) {
    super(message);
    this.path = path;
  }
}

/** An error that starts with its place, as in `loadCases[0].loads[1].force: …`. */
export function studyError(path: StudyPath, cause: string): InputError {
  const place = path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i ? `.${key}` : key)).join('');
  return new InputError(place ? `${place}: ${cause}` : cause[0].toUpperCase() + cause.slice(1), path);
}
