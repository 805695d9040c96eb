// The widget's style sheets, in the order of the cascade.

import { roleListStyles } from '../../shared/role-list';
import controls from './controls.css?text';
import drawing from './drawing.css?text';
import nest from './nest.css?text';
import price from './price.css?text';
import widget from './widget.css?text';

export const STYLES = [controls, widget, drawing, roleListStyles.cssText, nest, price].join('\n');
