/** The sizes and colours that the page shares with Python's figures. */
export { default as THEME } from "../../src/pcpwidget/theme.json";
