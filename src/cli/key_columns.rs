//! Finds the columns that `locate --cells` and `points --indices` read, by the rule that files of data follow too.

use crate::error::{Error, Result, counted};
use crate::table::header::{self, Words};
use crate::table::{Choice, Columns, Role, Sample, Table};

fn words_for(role: Role) -> Words {
    match role {
        Role::X => header::X,
        Role::Y => header::Y,
        Role::Z => header::Z,
        _ => header::INDEX,
    }
}

/// `items` are those of `--columns`. If columns have to be assumed, a warning is added.
pub fn find(
    table: &Table,
    sample: &Sample,
    items: &[String],
    roles: &[Role],
    warnings: &mut Vec<String>,
) -> Result<Columns> {
    let in_order =
        |list: &[usize]| Columns::from_iter(roles.iter().copied().zip(list.iter().copied()));
    match table.choice(items, roles)? {
        Choice::List(list) if list.len() == roles.len() => return Ok(in_order(&list)),
        Choice::Roles(columns) if columns.iter().count() == roles.len() => return Ok(columns),
        Choice::Nothing => {}
        _ => {
            return Err(Error::Argument(format!(
                "--columns needs {} here",
                counted(roles.len(), "column")
            )));
        }
    }
    let filled = sample.filled_columns();
    let mut numeric = filled.clone();
    numeric.retain(|&column| sample.rows.is_empty() || sample.holds_numbers(column));
    let fitting = |&role: &Role| {
        // A column whose whole name says so counts whatever it holds, so that its first bad cell is reported.
        let fits = |&column: &usize| {
            let (name, words) = (sample.name(column), words_for(role));
            header::is_a_word(name, words)
                || numeric.contains(&column) && header::has_a_word(name, words)
        };
        let mut columns = Vec::from_iter(filled.iter().copied().filter(fits));
        // R calls its row numbers `X`, and pandas calls them `index`.
        if columns.len() > 1 && sample.counts_up(0) {
            columns.retain(|&column| column != 0);
        }
        columns
    };
    let fitting: Vec<Vec<usize>> = roles.iter().map(fitting).collect();
    let named = Vec::from_iter(
        roles
            .iter()
            .zip(&fitting)
            .map(|(&role, columns)| sample.named(columns, words_for(role))),
    );
    let mut others = numeric.clone();
    others.retain(|column| !named.iter().flatten().any(|taken| taken == column));
    let unnamed_roles = named.iter().filter(|columns| columns.is_empty()).count();
    let mut spare = others.iter().copied();
    let likely: Option<Vec<usize>> = named
        .iter()
        .map(|columns| columns.first().copied().or_else(|| spare.next()))
        .collect();
    let Some(likely) = likely else {
        // The first row will say what is missing.
        return Ok(in_order(&Vec::from_iter(0..roles.len())));
    };
    let columns = in_order(&likely);
    let advice = format!(
        ":\n{}\nSay which columns to read, for example with --columns {}",
        sample.excerpt(1),
        columns.to_option().join(",")
    );
    let is_shared = (1..likely.len()).any(|number| likely[..number].contains(&likely[number]));
    let file = &table.input.name;
    if is_shared || named.iter().any(|columns| columns.len() > 1) {
        return Err(Error::Argument(format!(
            "cannot tell how to read {file}: several columns have a fitting name{advice}"
        )));
    }
    let has_unknown_axes = unnamed_roles > 1 && !sample.layout.names.is_empty();
    let has_rivals = unnamed_roles > 0 && others.len() > unnamed_roles
        || fitting.iter().any(|columns| columns.len() > 1);
    if has_unknown_axes || has_rivals {
        let assumed = sample.layout.describe(&columns);
        warnings.push(format!(
            "{file} leaves open which columns to read, so these are assumed ({assumed}){advice}"
        ));
    }
    Ok(columns)
}
