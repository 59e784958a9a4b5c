//! Outcomes as an SVG chart: a panel of bars for each row.

use crate::outcome::{Outcome, SUBJECT};

const COLUMNS: usize = 2;
const MARGIN: usize = 16;
const PANEL_WIDTH: usize = 430;
const LABEL_WIDTH: usize = 84;
const LINE: usize = 16;

/// The length of the baseline's bar.
const UNIT_LENGTH: f64 = 44.0;

/// Longer bars are cut here, so that the close results stay readable.
const MAX_RATIO: f64 = 5.0;

pub fn render(outcomes: &[Outcome]) -> String {
    let charted: Vec<_> = outcomes.iter().filter(|outcome| outcome.charted).collect();
    let mut panels = String::new();
    let mut top = MARGIN + 3 * LINE;
    for band in charted.chunks(COLUMNS) {
        for (column, outcome) in band.iter().enumerate() {
            panels += &panel(outcome, MARGIN + column * PANEL_WIDTH, top);
        }
        let bars = band.iter().map(|outcome| outcome.scores.len()).max();
        top += (bars.unwrap_or(0) + 2) * LINE;
    }
    let width = 2 * MARGIN + COLUMNS * PANEL_WIDTH;
    let caption = MARGIN + LINE;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {top}" width="{width}" height="{top}" font-family="sans-serif" font-size="11" fill="#1f2328">
<rect width="{width}" height="{top}" fill="#fff"/>
<text x="{MARGIN}" y="{caption}" font-size="13">Time against the first bar of each panel; shorter is faster. Pale bars are cut at {MAX_RATIO}×.</text>
{panels}</svg>
"##
    )
}

fn panel(outcome: &Outcome, left: usize, top: usize) -> String {
    let mut svg = format!(
        "<g transform=\"translate({left} {top})\">\n<text font-weight=\"bold\">{}</text>\n",
        super::title(outcome)
    );
    for (index, score) in outcome.scores.iter().enumerate() {
        let ratio = outcome.ratio(score);
        let length = ratio.min(MAX_RATIO) * UNIT_LENGTH;
        let color = match score.library {
            SUBJECT => "#d9480f",
            _ => "#748494",
        };
        let opacity = if ratio > MAX_RATIO { 0.4 } else { 1.0 };
        svg += &format!(
            r#"<g transform="translate({LABEL_WIDTH} {y})"><text x="-6" text-anchor="end">{library}</text><rect y="-10" width="{length:.1}" height="12" fill="{color}" opacity="{opacity}"/><text x="{length:.1}" dx="5">{amount}, {ratio}</text></g>
"#,
            y = (index + 1) * LINE,
            library = score.library,
            amount = outcome.unit.show(score.amount),
            ratio = super::ratio(outcome, score),
        );
    }
    svg + "</g>\n"
}
