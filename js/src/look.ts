/** The sizes and colours that the page shares with Python's figures. */
export { default as LOOK } from "../../src/pcpwidget/look.json";
