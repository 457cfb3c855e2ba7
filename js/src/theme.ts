/** The sizes and colours in theme.json, which figures share. Twin: figures/theme.py. */

export { default as THEME } from "../../src/pcpwidget/theme.json";
