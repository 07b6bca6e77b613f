export const STYLE = `
:root { color-scheme: light dark; --ink: #1d2330; --soft: #626b7d; --line: #dfe3ea; --paper: #f7f8fa;
  --card: #fff; --accent: #b42336; --mark: #fdecee; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e7eaf0; --soft: #9aa3b5; --line: #2c3340; --paper: #12151c; --card: #191d26;
    --accent: #ff8a97; --mark: #3a1f26; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 58rem; margin: 0 auto; padding: 10vh 1.5rem 4rem; }
.status { margin: 0; color: var(--accent); font-weight: 700; letter-spacing: .08em; }
h1 { margin: 0 0 .5rem; font-size: 2.25rem; line-height: 1.2; }
h2 { margin: 2.5rem 0 .75rem; font-size: 1rem; }
.message { margin: 0; font-size: 1.2rem; white-space: pre-wrap; overflow-wrap: anywhere; }
footer { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid var(--line); color: var(--soft);
  font-size: .875rem; overflow-wrap: anywhere; }
code, pre, table, summary, .frame { font: .85rem/1.7 ui-monospace, monospace; }
.card { border: 1px solid var(--line); border-radius: .5rem; background: var(--card); overflow-x: auto; }
.card > * + * { border-top: 1px solid var(--line); }
summary, .frame { margin: 0; padding: .5rem 1rem; overflow-wrap: anywhere; }
summary { cursor: pointer; }
.frame, .soft { color: var(--soft); }
pre { margin: 0; padding: .5rem 0; overflow-x: auto; }
pre > span { display: block; min-width: max-content; padding: 0 1rem; }
pre b { display: inline-block; width: 3.5em; color: var(--soft); font-weight: 400; user-select: none; }
.thrown { background: var(--mark); }
table { width: 100%; border-collapse: collapse; }
tr + tr { border-top: 1px solid var(--line); }
td { padding: .625rem 1rem; vertical-align: top; overflow-wrap: anywhere; }
td:first-child { width: 6rem; padding-right: 0; overflow-wrap: normal; font-weight: 700; }
td.soft { text-align: right; }
.reason { margin: 0; color: var(--accent); font-family: system-ui, sans-serif; font-size: .9rem; }
@media (max-width: 36rem) {
  tr { display: grid; grid-template-columns: min-content 1fr; }
  td:first-child { width: 4.75rem; }
  td.soft { grid-column: 2; padding-top: 0; text-align: left; }
}
`;
