//! Sorts places by their Hilbert index, which keeps neighbours close together in the list.

use curvescope::hilbert::Hilbert2;

fn main() -> curvescope::Result<()> {
    let places = [
        ("Oslo", 10.8, 59.9),
        ("Lima", -77.0, -12.0),
        ("Rome", 12.5, 41.9),
        ("Quito", -78.5, -0.2),
        ("Milan", 9.2, 45.5),
    ];
    let curve = Hilbert2::new(32)?;
    let cell = |fraction: f64| (fraction * f64::from(curve.last_coordinate())) as u32;
    let mut sorted = Vec::new();
    for (name, longitude, latitude) in places {
        let x = cell(longitude / 360.0 + 0.5);
        let y = cell(latitude / 180.0 + 0.5);
        sorted.push((curve.index([x, y])?, name));
    }
    sorted.sort_unstable();
    for (index, name) in sorted {
        println!("{index:>20}  {name}");
    }
    Ok(())
}
