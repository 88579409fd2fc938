//! STL and glTF, each read back by an independent reader and measured.

use super::program::*;
use crate::support::*;
use glam::{DVec3, Vec3};
use std::collections::HashMap;
use std::f64::consts::PI;

struct Mesh {
    vertices: Vec<DVec3>,
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Exports an STL file and reads it back, welding equal vertices.
    fn of_stl(arguments: &str) -> Self {
        let mesh =
            stl_io::read_stl(&mut std::fs::File::open(&export(arguments, "stl").path).unwrap())
                .unwrap();
        Self {
            vertices: mesh
                .vertices
                .iter()
                .map(|v| Vec3::from(v.0).into())
                .collect(),
            triangles: mesh.faces.iter().map(|face| face.vertices).collect(),
        }
    }

    /// Whether every edge is used once in each direction.
    fn is_closed_and_oriented(&self) -> bool {
        let mut uses = HashMap::new();
        self.triangles
            .iter()
            .flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)])
            .for_each(|edge| *uses.entry(edge).or_insert(0) += 1);
        uses.iter()
            .all(|(&(a, b), &count)| count == 1 && a != b && uses.contains_key(&(b, a)))
    }

    /// V - E + F, where E = 3F / 2. Each closed shell without a handle adds 2.
    fn euler_characteristic(&self) -> isize {
        self.vertices.len() as isize - self.triangles.len() as isize / 2
    }

    fn volume(&self) -> f64 {
        self.triangles
            .iter()
            .map(|corners| corners.map(|i| self.vertices[i]))
            .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
            .sum()
    }

    fn size(&self) -> DVec3 {
        self.vertices.iter().copied().reduce(DVec3::max).unwrap()
            - self.vertices.iter().copied().reduce(DVec3::min).unwrap()
    }
}

#[test]
fn a_figure_on_the_grid_prints_as_one_solid() {
    for (name, order, steps) in [
        ("hilbert", 3, 7),
        ("hilbert3d", 2, 3),
        ("moore", 2, 7),
        ("peano", 2, 8),
        ("moore3d", 1, 3),
    ] {
        let mesh = Mesh::of_stl(&format!(
            "{name} -n {order} --model-size {} --tube-width 3",
            steps * 10
        ));
        // A 3 x 3 mm bar follows the curve, and is half a width longer at each end. Any overlap would add volume.
        let volume = 9.0 * (10.0 * preset(name, order).segment_count() as f64 + 3.0);
        assert!(
            mesh.is_closed_and_oriented() && mesh.euler_characteristic() == 2,
            "{name}"
        );
        assert!(
            (mesh.volume() / volume - 1.0).abs() < 1e-5
                && (mesh.size().x - f64::from(steps * 10 + 3)).abs() < 1e-3,
            "{name}"
        );
    }
    assert!(Mesh::of_stl("dragon -n 8").is_closed_and_oriented());
    let folder = tempfile::tempdir().unwrap();
    assert_mentions(
        fails(
            command("export hilbert --tube-width 50 -o a.stl").current_dir(&folder),
            2,
        ),
        &["would merge"],
    );
}

#[test]
fn other_figures_print_as_closed_shells() {
    for view in [
        "koch -n 2",
        "htree3d -n 4",
        "bush -n 3",
        "penrose -n 3",
        "plant -n 3",
    ] {
        let mesh = Mesh::of_stl(view);
        assert!(
            mesh.is_closed_and_oriented() && mesh.volume() > 0.0,
            "{view}"
        );
    }
}

#[test]
fn a_run_is_one_shell_and_a_loop_is_one_ring() {
    for (view, characteristic) in [
        ("koch -n 2", 2),
        ("koch -n 3 --round 0.5", 2),
        ("gosper -n 2 --round 1", 2),
        ("terdragon -n 4", 2),
        ("dragon -n 8 --round 1", 2),
        ("koch-snowflake -n 3", 0),
        ("koch-snowflake -n 2 --round 1 --tube-width 20", 0),
        ("--axiom F+F^F+F^F+F^ -n 0 --round 1", 0),
        ("--axiom F!F(0)+F|F(0.5) -n 0", 2),
        ("--axiom F+(60)Ff+F -n 0", 4),
    ] {
        let mesh = Mesh::of_stl(view);
        assert!(
            mesh.is_closed_and_oriented() && mesh.volume() > 0.0,
            "{view}"
        );
        assert_eq!(mesh.euler_characteristic(), characteristic, "{view}");
    }
}

#[test]
fn a_rounded_cube_is_one_round_tube() {
    let cells = points(&preset("hilbert3d", 2));
    let corners = (cells.windows(3))
        .filter(|three| distance(three[0], three[2]) < 2.0)
        .count();
    for (round, bend_radius) in [(1.0, 5.0), (0.5, 2.5)] {
        let view = format!("hilbert3d -n 2 --model-size 30 --tube-width 4 --round {round}");
        let mesh = Mesh::of_stl(&view);
        // By Pappus's theorem, volume = cross-section * length. At each corner, a quarter circle
        // replaces two radii of straight tube. The two end caps add one sphere.
        let length = 630.0 - corners as f64 * bend_radius * (2.0 - PI / 2.0);
        let volume = PI * 4.0 * length + 4.0 / 3.0 * PI * 8.0;
        assert!(mesh.is_closed_and_oriented() && mesh.euler_characteristic() == 2);
        assert!(
            (0.97..1.0).contains(&(mesh.volume() / volume)),
            "{}",
            mesh.volume() / volume
        );
    }
}

#[test]
fn a_corner_with_a_branch_on_it_stays_sharp() {
    let volume = |word: &str, round: u32| {
        Mesh::of_stl(&format!("--axiom {word} --angle 80 -n 0 --round {round}")).volume()
    };
    assert!(volume("F+F", 1) < 0.95 * volume("F+F", 0));
    assert_eq!(volume("F[+F]-F", 1), volume("F[+F]-F", 0));
}

#[test]
fn figures_in_3d_stand_upright_and_flat_ones_lie_on_the_print_bed() {
    // The path goes up the viewer's y axis, then along its x axis, then towards the eye.
    let mesh = Mesh::of_stl("--axiom +F(10)-F(4)^F(2) -n 0 --tube-width 0.1");
    let top = mesh.vertices.iter().filter(|at| at.z > 99.0 && at.x < 1.0);
    assert!(
        mesh.size().abs_diff_eq(DVec3::new(40.0, 20.0, 100.0), 0.2),
        "{}",
        mesh.size()
    );
    assert!(
        top.clone().count() > 0 && top.clone().all(|at| at.y > 19.0),
        "it is not mirrored"
    );
    for view in ["koch -n 2", "hilbert -n 2", "hilbert -n 2 --round 1"] {
        let mesh = Mesh::of_stl(&format!("{view} --tube-width 3"));
        let lowest = mesh.vertices.iter().copied().reduce(DVec3::min).unwrap();
        assert!(
            lowest.length() < 1e-4 && (mesh.size().z - 3.0).abs() < 0.05,
            "{view}"
        );
    }
}

#[test]
fn gltf_is_in_metres_if_it_has_a_size() {
    let width = |options: &str| {
        let file =
            gltf::Gltf::open(&export(&format!("hilbert3d -n 2 {options}"), "glb").path).unwrap();
        let bounds = file
            .meshes()
            .next()
            .unwrap()
            .primitives()
            .next()
            .unwrap()
            .bounding_box();
        bounds.max[0] - bounds.min[0]
    };
    assert!((width("--model-size 70 --tube-width 4") - 0.074).abs() < 1e-4);
    assert!((width("--tube-width 10") - 3.3).abs() < 1e-2);
}

#[test]
fn gltf_holds_coloured_tubes_around_the_curve() {
    let file =
        gltf::Gltf::open(&export("hilbert3d -n 2 --model-size 3000 --tube-width 200", "glb").path)
            .unwrap();
    let primitive = file.meshes().next().unwrap().primitives().next().unwrap();
    let reader = primitive.reader(|_| file.blob.as_deref());
    let indices: Vec<usize> = reader
        .read_indices()
        .unwrap()
        .into_u32()
        .map(|i| i as usize)
        .collect();
    let mesh = Mesh {
        vertices: reader
            .read_positions()
            .unwrap()
            .map(|p| Vec3::from(p).into())
            .collect(),
        triangles: indices.as_chunks().0.into(),
    };
    let cells = points(&preset("hilbert3d", 2));
    let bounds = primitive.bounding_box();
    assert!(mesh.is_closed_and_oriented() && mesh.euler_characteristic() == 2);
    assert!(mesh.vertices.iter().all(|&vertex| {
        cells
            .iter()
            .any(|&cell| (0.099..0.142).contains(&vertex.distance(cell.into())))
    }));
    assert!(
        (mesh.volume() / (63.0 * 0.0314) - 1.0).abs() < 0.03,
        "{}",
        mesh.volume()
    );
    assert_eq!(
        DVec3::from(Vec3::from(bounds.max)) - DVec3::from(Vec3::from(bounds.min)),
        mesh.size()
    );
    assert!(
        reader
            .read_normals()
            .unwrap()
            .all(|normal| Vec3::from(normal).is_normalized())
    );
    let colors: Vec<_> = reader.read_colors(0).unwrap().into_rgb_f32().collect();
    assert!(
        colors[0][2] > colors[0][0] && colors[colors.len() - 1][0] > colors[colors.len() - 1][2],
        "blue to red"
    );
}

#[test]
fn organs_print_as_closed_shells() {
    // The sphere touches nothing else, so the volumes add up: 4/3 pi r^3 for a radius of 10 mm.
    let [bare, with_sphere] = ["F(10)f(2)", "F(10)[|f(5)+f(3)@O(2)]"]
        .map(|word| Mesh::of_stl(&format!("--axiom {word} -n 0 --rotate 0 --tube-width 1")));
    let sphere = (with_sphere.volume() - bare.volume()) / (4.0 / 3.0 * PI * 1000.0);
    assert!((0.93..1.0).contains(&sphere), "{sphere}");
    for view in [
        "--axiom F~L+~flower@c(1) -n 0",
        "herb -n 3",
        "sunflower -n 7",
    ] {
        let mesh = Mesh::of_stl(view);
        assert!(
            mesh.is_closed_and_oriented() && mesh.volume() > 0.0,
            "{view}"
        );
    }
}

#[test]
fn a_model_is_turned_as_its_picture_is() {
    let size = |options: &str| {
        Mesh::of_stl(&format!("--axiom F(9)[+F] -n 0 --tube-width 0.1 {options}")).size()
    };
    let [upright, lying] = ["", "--rotate 0"].map(size);
    assert!(upright.y > 99.0 && upright.x < 12.0 && lying.x > 99.0 && lying.y < 12.0);
}

#[test]
fn gltf_holds_a_plants_leaves_and_petals_in_their_colours() {
    let file = gltf::Gltf::open(&export("sunflower -n 9", "glb").path).unwrap();
    let primitive = file.meshes().next().unwrap().primitives().next().unwrap();
    let reader = primitive.reader(|_| file.blob.as_deref());
    let colors: Vec<_> = reader.read_colors(0).unwrap().into_rgb_f32().collect();
    assert!(colors.iter().any(|&[r, g, b]| g > 2.0 * r.max(b)), "green");
    assert!(
        colors
            .iter()
            .any(|&[r, g, b]| r > 0.8 && g > 0.4 && b < 0.1),
        "yellow"
    );
}
