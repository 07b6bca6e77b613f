export const ROW_COUNT = 50_000;

export const row = (at: number): string => `${at},user${at}@example.com,${at % 97}\n`;
