// The data and schemas of the jobs that send or receive many records.
import { z } from 'zod';

export const Article = z.object({
  id: z.int(),
  title: z.string(),
  views: z.int(),
  published: z.boolean(),
  author: z.object({ id: z.int(), name: z.string() }),
  tags: z.array(z.string()),
});
export const Articles = z.array(Article);
export const Imported = z.object({ count: z.int(), views: z.int() });

export type Article = z.output<typeof Article>;

const AUTHORS = ['Ada Lovelace', 'Grace Hopper', 'Alan Turing', 'Barbara Liskov', 'Ken Thompson'];
const TAGS = ['node', 'http', 'testing', 'sql', 'design'];

/** Articles as a client sees them. Each is about 140 bytes of JSON. */
export const publicArticles = (count: number): Article[] =>
  Array.from({ length: count }, (_, at) => ({
    id: 1000 + at,
    title: `Notes on routing, ${at + 1}`,
    views: (at * 7919) % 10_000,
    published: at % 4 !== 0,
    author: { id: at % AUTHORS.length, name: AUTHORS[at % AUTHORS.length]! },
    tags: [...TAGS, ...TAGS].slice(at % TAGS.length, (at % TAGS.length) + 1 + (at % 3)),
  }));

/** The same articles as a database returns them. A response must not have `passwordHash`. */
export const storedArticles = (count: number): Article[] =>
  publicArticles(count).map(({ id, title, views, published, author, tags }) => ({
    id,
    title,
    views,
    published,
    author: { id: author.id, name: author.name, passwordHash: `scrypt$${author.id}$c2VjcmV0` },
    tags,
  }));

export const summaryOf = (articles: readonly Article[]): z.output<typeof Imported> => ({
  count: articles.length,
  views: articles.reduce((sum, { views }) => sum + views, 0),
});

export const EVENT_COUNT = 100;

/** A source of events that never has to wait, so that only the cost of sending is measured. */
// eslint-disable-next-line @typescript-eslint/require-await
export async function* eachAs<Event>(
  articles: readonly Article[],
  toEvent: (article: Article) => Event,
): AsyncGenerator<Event> {
  for (const article of articles) yield toEvent(article);
}

export const eventText = (id: number, json: string): string => `id: ${id}\ndata: ${json}\n\n`;
