// The shop's pages.

class Markup {
  constructor(text) {
    this.text = text;
  }
}

function escaped(value) {
  if (Array.isArray(value)) return value.map(escaped).join('');
  return value instanceof Markup
    ? value.text
    : String(value).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** Whatever goes into a template is text, unless it is another template. */
const html = (pieces, ...values) => new Markup(String.raw({ raw: pieces }, ...values.map(escaped)));

const page = (title, body) =>
  html`<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>${title}</title>
  <link rel="icon" href="data:," />
  <link rel="stylesheet" href="/shop.css" />
  <main>
    <h1>${title}</h1>
    ${body}
  </main>
</html>`.text;

export const orderForm = (maxFileBytes) =>
  page(
    'Laser cutting to order',
    html`<p>Add your drawings and see the price at once. This is an example: nothing is cut or charged.</p>
    <script src="/widget/nestling-quote.js" defer></script>
    <form method="post" action="/order" enctype="multipart/form-data">
      <nestling-quote name="order" catalogue="/catalogue.json" max-bytes="${maxFileBytes}" required></nestling-quote>
      <label>Your email address <input name="email" type="email" autocomplete="email" required /></label>
      <div><button>Place order</button> <button type="reset">Start again</button></div>
    </form>`,
  );

export function receipt({ email, quote, cuttingFile }) {
  const money = new Intl.NumberFormat('en', { style: 'currency', currency: quote.currency });
  const row = ({ label, amount }) => html`<tr><th scope="row">${label}</th><td>${money.format(amount)}</td></tr>`;
  return page(
    'Order accepted',
    html`<p>Thank you, ${email}. We have checked the layout and worked out the price again.</p>
    <table>
      <tbody>${quote.lines.map(row)}</tbody>
      <tfoot>${row({ label: 'Total', amount: quote.total })}</tfoot>
    </table>
    <p><a download="nest.svg" href="data:image/svg+xml;base64,${Buffer.from(cuttingFile).toString('base64')}">Download the cutting file</a></p>
    <a href="/">Order more</a>`,
  );
}

export const refusal = (title, faults) =>
  page(
    title,
    html`<ul>${faults.map(({ kind, message }) => html`<li data-kind="${kind}">${message}</li>`)}</ul>
    <a href="/">To the order form</a>`,
  );
