"""axe-core with its default rules, and the contrast of the text that it cannot judge."""

from pathlib import Path

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
LEAST_CONTRAST = 4.5

_AUDIT = """async (root, least) => {
    const resultTypes = ['violations', 'incomplete'];
    const options = { resultTypes, elementRef: true, selectors: false };
    const { violations, incomplete } = await axe.run(root, options);
    const faults = violations
        .filter(({ impact }) => ['serious', 'critical'].includes(impact))
        .flatMap(({ id, nodes }) => nodes.map(at => `${id}: ${at.html} ${at.failureSummary}`));

    const { Color, getContrast } = axe.commons.color;
    const parsed = text => new Color().parseString(text);
    const behind = element => {
        const color = parsed(getComputedStyle(element).backgroundColor);
        return color.alpha === 1 ? color : behind(element.parentElement);
    };
    const undecided = incomplete.find(({ id }) => id === 'color-contrast')?.nodes ?? [];
    const texts = [...undecided.map(node => node.element), ...root.querySelectorAll('svg text')];
    for (const text of texts) {
        if (!text.checkVisibility({ opacityProperty: true })) continue;
        if (text.closest(':disabled, [aria-disabled=true]')) continue;
        const style = getComputedStyle(text);
        const isDrawn = text instanceof SVGElement;
        const ink = parsed(isDrawn ? style.fill : style.color);
        for (let at = text; at; at = at.parentElement) ink.alpha *= getComputedStyle(at).opacity;
        // Over lines, a halo is what the letters stand on.
        const paper = isDrawn && style.stroke !== 'none' ? parsed(style.stroke) : behind(text);
        const contrast = getContrast(paper, ink);
        if (!(contrast >= least)) faults.push(`contrast ${contrast}: ${text.outerHTML}`);
    }
    return faults;
}"""


def serious_faults(plot):
    if not plot.page.evaluate("'axe' in window"):
        plot.page.add_script_tag(path=AXE)
    return plot.root.evaluate(_AUDIT, LEAST_CONTRAST)
