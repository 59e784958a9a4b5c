//! Which rows the command line asks for.

use anyhow::{Result, bail};

use crate::suites::Row;

/// The rows that match a filter, or all the quick ones if there is no filter.
pub fn select(mut rows: Vec<Row>, filters: &[String]) -> Result<Vec<Row>> {
    for filter in filters {
        if !rows.iter().any(|row| matches(row, filter)) {
            bail!("no row matches `{filter}`; `--list all` prints their names");
        }
    }
    rows.retain(|row| match filters {
        [] => !row.slow,
        _ => filters.iter().any(|filter| matches(row, filter)),
    });
    Ok(rows)
}

fn matches(row: &Row, filter: &str) -> bool {
    let names_suite = filter.split('/').next() == row.name.split('/').next();
    filter == "all" || (row.name.contains(filter) && (names_suite || !row.slow))
}
