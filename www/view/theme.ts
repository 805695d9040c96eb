// The canvas's colours, as shared/theme.css sets them.

export type Theme = Record<'stock' | 'stockEdge' | 'zone' | 'defect' | 'label' | 'accent' | 'fault' | 'font', string>;

/** Read from CSS, so that a drawing follows its page into the dark. */
export function themeOf(element: Element): Theme {
  const style = getComputedStyle(element);
  const colour = (name: string) => style.getPropertyValue(`--nest-${name}`);
  return {
    stock: colour('stock'),
    stockEdge: colour('stock-edge'),
    zone: colour('zone'),
    defect: colour('defect'),
    accent: colour('accent'),
    fault: colour('fault') || 'red',
    label: style.color,
    font: `500 12px ${style.fontFamily}`,
  };
}
