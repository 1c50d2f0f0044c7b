import { css } from "lit";

export const helpStyles = css`
  dialog {
    width: min(1120px, 100vw - 48px);
    max-width: none;
    height: calc(100dvh - 48px);
    max-height: none;
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius-lg);
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
    container: help / inline-size;
  }
  dialog[open] { display: flex; flex-direction: column; }
  dialog::backdrop { background: rgb(10 14 20 / 40%); }
  .top { display: flex; flex: none; align-items: center; gap: var(--space-1); padding: var(--space-2) var(--space-3); border-bottom: 1px solid var(--border); }
  .top input { flex: 1; height: 34px; margin: 0 var(--space-1); padding: 0 var(--space-3); border-color: transparent; background: var(--sunken); font-size: 0.9375rem; }
  .contents { display: none; }
  .panes { display: flex; flex: 1; min-height: 0; }
  nav, .reader { overflow: hidden auto; overscroll-behavior: contain; scrollbar-width: thin; }
  ul[role="list"] { margin: 0; padding: 0; list-style: none; }

  nav { flex: none; width: 260px; padding: var(--space-2); border-right: 1px solid var(--border); background: var(--page); }
  nav.found { width: 340px; }
  nav a { display: block; padding: 4px 10px; border-radius: var(--radius); color: inherit; text-decoration: none; overflow-wrap: anywhere; }
  nav a:focus-visible { outline-offset: -2px; }
  nav a:hover { background: var(--sunken); }
  nav a[aria-current="true"] { background: var(--accent-soft); }
  nav:not(.found) a[aria-current="true"] { color: var(--accent); font-weight: 600; }
  nav li li a { margin-left: var(--space-3); color: var(--muted); }
  nav p.hint { padding: var(--space-4) 10px var(--space-1); font-weight: 600; }
  nav .empty { overflow-wrap: anywhere; }
  .found a { padding-block: var(--space-2); }
  .found a > * { display: block; }
  b, strong { font-weight: 620; }
  mark { background: none; color: var(--text); font-weight: 620; }
  ::highlight(found) { background: light-dark(#fbe9a8, #5c4a14); }

  .reader { flex: 1; min-width: 0; container: reader / inline-size; }
  article { max-width: 52rem; margin: 0 auto; padding: var(--space-5) var(--space-6) 80px; font-size: 0.9375rem; line-height: 1.65; overflow-wrap: break-word; }
  h1, h2, h3, h4 { margin: 1.6em 0 0.4em; font-weight: 620; line-height: 1.25; letter-spacing: -0.012em; scroll-margin-top: var(--space-5); }
  article :is(h1, h2, h3, h4):focus { outline: none; }
  h1 { margin-top: 0; font-size: 1.625rem; scroll-margin-top: 100px; }
  h2 { font-size: var(--text-lg); }
  h3, h4 { font-size: var(--text-md); }
  article :is(p, ul, ol, .scrolls) { margin: 0.8em 0; }
  article :is(ul, ol) { padding-left: 1.4em; }
  article li { margin: 0.3em 0; }
  article img { max-width: 100%; border: 1px solid var(--border); border-radius: var(--radius); }
  article code { padding: 1px 4px; border-radius: 4px; background: var(--sunken); font-size: 0.86em; }
  article pre { width: max-content; min-width: 100%; margin: 0; padding: var(--space-3); background: var(--sunken); line-height: 1.45; }
  article pre code { padding: 0; }
  .scrolls { overflow-x: auto; scrollbar-width: thin; }
  .scrolls:has(pre) { border-radius: var(--radius); }
  table { font-size: 0.9em; line-height: 1.5; }
  th, td { padding: 6px var(--space-3) 6px 0; border-bottom: 1px solid var(--border); vertical-align: top; }
  .wordy { width: 100%; }

  @container reader (width < 560px) {
    article { padding: var(--space-4) var(--space-4) 60px; }
    .wordy, .wordy :is(tbody, tr, td) { display: block; }
    .wordy thead, .wordy td:empty { display: none; }
    .wordy tr { padding: var(--space-2) 0; border-top: 1px solid var(--border); }
    .wordy td { padding: 1px 0; border: 0; text-align: left !important; overflow-wrap: anywhere; }
    .wordy td:first-child { font-weight: 620; }
    .labelled td + td::before { content: attr(data-label); margin-right: var(--space-2); color: var(--muted); font-size: var(--text-xs); }
  }
  @container help (width < 760px) {
    .top { padding-inline: var(--space-2); }
    .top input { font-size: var(--text-md); }
    .contents { display: inline-flex; }
    nav, nav.found { flex: 1; border: 0; font-size: 0.9375rem; }
    nav a { padding-block: var(--space-2); }
    .panes:not(.listing) nav, .listing .reader { display: none; }
  }
  /* The dialog is the container, so only the window can tell it to fill the screen. */
  @media (max-width: 600px) {
    dialog { width: 100vw; height: 100dvh; border: 0; border-radius: 0; }
  }
  @media print {
    :host { display: none; }
  }
`;
