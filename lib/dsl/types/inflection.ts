// Rails' rules for singular words, which give the name of a resource's id param. A test checks that
// they agree with the inflector.

type Uncountable =
  | 'equipment'
  | 'information'
  | 'rice'
  | 'money'
  | 'species'
  | 'series'
  | 'fish'
  | 'sheep'
  | 'jeans'
  | 'police';

interface WholeWords {
  axes: 'axis';
  axis: 'axis';
  mice: 'mouse';
  lice: 'louse';
  oxen: 'ox';
}

type Greek = 'analy' | 'ba' | 'diagno' | 'parenthe' | 'progno' | 'synop' | 'the' | 'cri';
type Each<Stem extends string, From extends string, To extends string> = Stem extends unknown
  ? [`${Stem}${From}`, `${Stem}${To}`]
  : never;

/** Word endings and their replacements. The first group with a matching ending wins. */
type Rules = [
  (
    | ['zombies', 'zombie']
    | ['moves', 'move']
    | ['children', 'child']
    | ['men', 'man']
    | ['people', 'person']
  ),
  (
    | ['databases', 'database']
    | ['quizzes', 'quiz']
    | ['matrices', 'matrix']
    | Each<'vert' | 'ind', 'ices', 'ex'>
  ),
  (
    | Each<'alias' | 'status' | 'bus', 'es', ''>
    | Each<
        'alias' | 'status' | 'bus' | 'octopus' | 'virus' | 'testis' | 'series' | 'news' | 'ss',
        '',
        ''
      >
  ),
  (
    | Each<'octop' | 'vir', 'i', 'us'>
    | ['testes', 'testis']
    | Each<'shoe' | 'movie' | 'hive' | 'tive', 's', ''>
  ),
  Each<'o' | 'x' | 'ch' | 'ss' | 'sh', 'es', ''> | ['quies', 'quy'] | Each<'l' | 'r', 'ves', 'f'>,
  Each<'a' | 'e' | 'i' | 'o' | 'u' | 'y', 'ies', 'ie'> | ['fves', 'fve'],
  (
    | ['ies', 'y']
    | ['ves', 'fe']
    | Each<Greek, 'ses', 'sis'>
    | Each<Greek, 'sis', 'sis'>
    | Each<'t' | 'i', 'a', 'um'>
  ),
  ['s', ''],
];

type Replace<Word extends string, Rule> = Rule extends [
  infer From extends string,
  infer To extends string,
]
  ? Word extends `${infer Stem}${From}`
    ? `${Stem}${To}`
    : Word extends `${infer Stem}${Capitalize<From>}`
      ? `${Stem}${Capitalize<To>}`
      : never
  : never;

type Apply<Word extends string, Groups> = Groups extends [infer Group, ...infer Rest]
  ? [Replace<Word, Group>] extends [never]
    ? Apply<Word, Rest>
    : Replace<Word, Group>
  : Word;

export type Singular<Word extends string> = Word extends Uncountable | `${string}-${Uncountable}`
  ? Word
  : Word extends keyof WholeWords
    ? WholeWords[Word]
    : Apply<Word, Rules>;

export type CamelCase<Words extends string> = Words extends `${infer First}_${infer Rest}`
  ? CamelCase<`${First}${Capitalize<Rest>}`>
  : Words extends `${infer First}-${infer Rest}`
    ? CamelCase<`${First}${Capitalize<Rest>}`>
    : Uncapitalize<Words>;
