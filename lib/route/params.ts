/** The type of params whose names are not known at compile time. */
export type AnyParams = Record<string, string>;

/** The params outside any scope. */
export type NoParams = Record<never, string>;

/** Shows an intersection as one object in the editor. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type Separator =
  | '-'
  | '.'
  | '{'
  | '}'
  | ':'
  | '*'
  | ','
  | ';'
  | '='
  | '@'
  | '~'
  | '&'
  | '%'
  | '|'
  | ' '
  | "'"
  | '\\';

/** The name that `Text` starts with. */
type Name<Text extends string> = Text extends `"${infer Quoted}"${string}`
  ? Quoted
  : Text extends `${string}${Separator}${string}`
    ? UpToSeparator<Text>
    : Text;

type UpToSeparator<
  Text extends string,
  Read extends string = '',
> = Text extends `${infer Next}${infer Rest}`
  ? Next extends Separator
    ? Read
    : UpToSeparator<Rest, `${Read}${Next}`>
  : Read;

/** The names that follow each `Mark`. */
type Names<
  Path extends string,
  Mark extends string,
  Found = never,
> = Path extends `${infer Before}${Mark}${infer Rest}`
  ? Names<
      Rest,
      Mark,
      Before extends `${string}\\`
        ? Found
        : Found | Name<Rest extends `${infer Segment}/${string}` ? Segment : Rest>
    >
  : Found;

type AllNames<Path extends string> = Names<Path, ':'> | Names<Path, '*'>;

/** The path without its optional groups, nested ones included. */
type Mandatory<Path extends string> = Path extends `${infer Before}{${infer Group}}${infer After}`
  ? Group extends `${infer Outer}{${string}`
    ? Mandatory<`${Before}{${Outer}${After}`>
    : Mandatory<`${Before}/${After}`>
  : Path;

/** The params of a path: `PathParams<'posts/:id{/:page}'>` is `{ id: string; page?: string }`. */
export type PathParams<Path extends string> = string extends Path
  ? AnyParams
  : Path extends `${string}{${string}`
    ? Flat<Record<AllNames<Mandatory<Path>>, string> & Partial<Record<AllNames<Path>, string>>>
    : { [Key in AllNames<Path>]: string };

type Captures<Host> = Host extends string ? Exclude<Names<Host, ':'>, `${number}`> : never;

/** The params that a host pattern captures. For an array of hosts, they are all optional. */
export type HostParams<Rule> = Rule extends readonly (infer Entry)[]
  ? Partial<Record<Captures<Entry>, string>>
  : string extends Rule
    ? AnyParams
    : Record<Captures<Rule>, string>;
