//! A program written against what 0.2.0 added to the library. It must compile and pass, unchanged, with every later release.

use curvescope::hilbert::{Curve, Ranges};
use curvescope::{Cells, Diagnostic, Error, Figure, Grammar, Result};
use std::ops::{ControlFlow, RangeInclusive};

#[test]
fn curves_of_three_kinds() -> Result<()> {
    assert_eq!([Curve::<2>::MAX_ORDER, Curve::<3>::MAX_ORDER], [32, 21]);
    let z_order: Curve<2> = Curve::morton(2)?;
    assert_eq!(
        (
            z_order.order(),
            z_order.last_index(),
            z_order.last_coordinate()
        ),
        (2u32, 15u64, 3u32)
    );
    assert_eq!((z_order.cell(12)?, z_order.index([3, 3])?), ([2, 2], 15));
    assert_eq!(Curve::skilling(1)?.cell(7)?, [1, 0, 0]);

    let square = Curve::<2>::hilbert(1)?;
    let (mut cells, mut in_parallel, mut picked, mut indices) =
        ([[0u32; 2]; 2], [[0; 2]; 2], [[0; 2]; 2], [0u64; 2]);
    square.fill(1, &mut cells)?;
    square.par_fill(1, &mut in_parallel)?;
    square.cells(&[1, 2], &mut picked)?;
    square.indices(&cells, &mut indices)?;
    assert_eq!(
        ([cells, in_parallel, picked], indices),
        ([[[0, 1], [1, 1]]; 3], [1, 2])
    );
    Ok(())
}

/// The bottom row of the curve of order 1 holds its first and its last cell.
#[test]
fn box_queries() -> Result<()> {
    let curve = Curve::<2>::hilbert(1)?;
    let runs: Ranges<2> = curve.ranges([0, 0], [1, 0])?;
    assert_eq!(runs.collect::<Vec<RangeInclusive<u64>>>(), [0..=0, 3..=3]);
    assert_eq!(curve.cover([0, 0], [1, 0], 1usize)?, [0..=3]);
    assert!(matches!(
        curve.cover([0, 0], [1, 0], 0),
        Err(Error::Argument(_))
    ));

    let cells = Cells::of(&Figure::new(&Grammar::preset("hilbert")?, 1)?)?;
    assert_eq!(
        (cells.last_index(), cells.cell(2)?, cells.index([1, 0, 0])?),
        (3u128, [1i64, 1, 0], 3u128)
    );
    let mut runs: Vec<RangeInclusive<u128>> = Vec::new();
    cells.for_each_range([0; 3], [1, 0, 0], |run| {
        runs.push(run);
        ControlFlow::Continue(())
    })?;
    assert_eq!(runs, [0..=0, 3..=3]);
    assert_eq!(cells.cover([0; 3], [1, 0, 0], 1usize)?, [0..=3]);
    Ok(())
}

#[test]
fn warnings_and_the_second_version_of_lsys() -> Result<()> {
    let warnings: Vec<Diagnostic> = Grammar::parse("axiom: F\nf -> FF")?.warnings();
    assert_eq!(
        Vec::from_iter(
            warnings
                .iter()
                .map(|warning| (warning.line, warning.column))
        ),
        [(2, 1)]
    );

    let long_names = Grammar::parse(
        "axiom: Apex(2)\nApex(s) -> Stem(s) + Apex(s/2)\ninterpret Stem(s) -> F(s)",
    )?;
    assert_eq!(long_names.word(1)?, "Stem(2)+Apex(1)");
    assert_eq!(
        Figure::new(&long_names, 2)?.bounds(),
        ([0.0; 3], [2.0, 1.0, 0.0])
    );
    let houdini = Grammar::parse("dialect: houdini\naxiom: FH")?;
    let (_, far_corner) = Figure::new(&houdini, 0)?.bounds();
    assert_eq!(far_corner.iter().sum::<f64>(), 1.5);
    Ok(())
}
