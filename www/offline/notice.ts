// The small notice that offers to reload the page.

const STYLE = `
  :host { position: fixed; z-index: 10; inset: 0.25rem 0.5rem auto; width: fit-content; margin-inline: auto; }
  @media print { :host { display: none; } }
  div {
    display: flex; align-items: center; gap: 0.6em; padding: 0.35em 0.35em 0.35em 1em; border-radius: var(--radius);
    background: var(--text); color: var(--panel); box-shadow: var(--shadow);
  }
  button { padding: 0.35em 0.7em; border: 1px solid; border-radius: var(--radius); background: none; color: inherit; font: inherit; cursor: pointer; }
  button:last-child { border-color: transparent; }
  button:focus-visible { outline: 2px solid; outline-offset: 1px; }
`;

let shown: HTMLElement | undefined;

function button(label: string, act: () => void): HTMLButtonElement {
  return Object.assign(document.createElement('button'), { textContent: label, onclick: act });
}

/** Replaces any earlier offer. */
export function offerReload(reason: string): void {
  shown?.remove();
  const host = (shown = document.createElement('div'));
  host.setAttribute('role', 'status');
  const box = document.createElement('div');
  const style = Object.assign(document.createElement('style'), { textContent: STYLE });
  host.attachShadow({ mode: 'open' }).append(style, box);
  document.body.append(host);
  box.append(
    reason,
    button('Reload', () => location.reload()),
    button('Later', () => host.remove()),
  );
}
