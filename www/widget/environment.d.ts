// What the bundler provides, and TypeScript does not know of.

declare let __webpack_public_path__: string;

declare module '*.css?text' {
  const text: string;
  export default text;
}
