//! A table as R's `writeBin` users lay one out: a count, three names, three columns.

use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite, Debug, PartialEq)]
struct Table {
    #[auto]
    rows: i32,
    #[each(nul_terminated)]
    names: [String; 3],
    #[each(count(rows))]
    columns: [Vec<i32>; 3],
}

fn sample() -> Table {
    Table {
        rows: 0,
        names: ["id", "read", "math"].map(String::from),
        columns: [vec![70, 121], vec![57, 68], vec![41, -1]],
    }
}

fn main() -> binform::Result<()> {
    let bytes = sample().to_bytes()?;
    println!("{}", binform::inspect::<Table>(&bytes));
    Ok(())
}

#[test]
fn the_count_is_filled_in() {
    let bytes = b"\x02\0\0\0id\0read\0math\0\
        \x46\0\0\0\x79\0\0\0\x39\0\0\0\x44\0\0\0\x29\0\0\0\xFF\xFF\xFF\xFF";
    assert_eq!(sample().to_bytes().unwrap(), bytes);
    assert_eq!(Table::from_bytes(bytes).unwrap(), Table { rows: 2, ..sample() });
}

#[test]
fn a_ragged_table_is_refused() {
    let mut table = sample();
    table.columns[2].pop();
    assert_eq!(table.to_bytes().unwrap_err().path().to_string(), "Table.columns[2]");
}
