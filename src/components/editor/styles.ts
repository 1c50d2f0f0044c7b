import { css } from "lit";

export const editorStyles = css`
  :host { display: block; container-type: inline-size; --height: var(--editor-height, 500px); }
  .frame {
    position: relative;
    display: flex;
    flex-direction: column;
    height: var(--height);
    background: var(--surface);
    color: var(--text);
    container-type: inline-size;
  }
  .frame.expanded { height: 100%; }
  header { display: flex; flex-wrap: wrap; align-items: center; gap: var(--space-1); padding: 6px var(--space-2); border-bottom: 1px solid var(--border); }
  header input { width: 120px; margin-left: auto; border-color: var(--border); }
  .segmented { margin-right: var(--space-1); }
  .status svg { color: var(--ok); }
  .status.warning svg { color: var(--warning); }
  button.status.error, .status.error svg { color: var(--error); }
  .panes { position: relative; display: flex; flex: 1; min-height: 0; }
  .panes > :not(.message) { flex: 1; min-width: 0; }
  .panes > .empty { display: grid; place-content: center; justify-items: center; gap: var(--space-3); }
  .drawer { flex: none; max-height: 140px; padding: var(--space-1) var(--space-3); overflow: auto; border-top: 1px solid var(--border); }
  .drawer > .hint { padding: var(--space-1) 0; }
  .message { position: absolute; z-index: 2; inset: auto var(--space-3) 48px; display: grid; justify-content: center; pointer-events: none; }
  .message .notice { max-width: 34rem; box-shadow: var(--shadow); }

  @container (max-width: 640px) {
    .frame:not(.expanded) { height: calc(var(--height) + 240px); }
    .segmented { flex: 1 0 100%; margin: 0; }
    .segmented > button { flex: 1; }
    header input { flex: 1; width: 60px; }
    .status > span { display: none; }
  }
  @media print {
    header, .drawer, .message { display: none; }
    .frame:not(.expanded) { height: auto; }
  }
`;
