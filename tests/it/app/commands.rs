//! The commands' output, error messages and exit codes.

use super::program::*;
use crate::support::*;
use num_bigint::BigUint;
use serde_json::{Value, json};
use std::io::Read;
use std::process::Stdio;

const ENGINES: [&str; 3] = ["gpu", "cpu", "lsystem"];

fn info(arguments: &str) -> Value {
    serde_json::from_str(&run(&format!("info {arguments} --json"))).unwrap()
}

#[test]
fn every_engine_gives_the_reference_files() {
    for engine in ENGINES {
        assert_eq!(
            run(&format!("points hilbert -n 5 --engine {engine}")),
            reference("hilbert-5.csv")
        );
        assert_eq!(
            run(&format!("points hilbert3d -n 3 --engine {engine}")),
            reference("hilbert3d-3.csv")
        );
        assert_eq!(
            run(&format!("points hilbert -n 0 --engine {engine}")),
            "index,x,y\n0,0,0\n"
        );
        assert_eq!(
            run(&format!(
                "points hilbert -n 16 --from 2147483649 --count 1 --engine {engine}"
            )),
            "index,x,y\n2147483649,32768,32769\n"
        );
    }
    assert_eq!(
        run("points hilbert-bos -n 6"),
        reference("hilbert-bos-6.csv")
    );
}

#[test]
fn every_engine_reaches_the_deep_reference_cells() {
    for (name, file) in [
        ("hilbert", "hilbert-deep.csv"),
        ("hilbert3d", "hilbert3d-deep.csv"),
    ] {
        for line in reference(file).lines().skip(1) {
            let [order, index, cell] = line.splitn(3, ',').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            for engine in ENGINES {
                let found = run(&format!(
                    "points {name} -n {order} --from {index} --count 1 --engine {engine}"
                ));
                assert_eq!(
                    found.lines().nth(1),
                    Some(&*format!("{index},{cell}")),
                    "{engine}"
                );
            }
            assert_eq!(
                run(&format!(
                    "locate {name} -n {order} {}",
                    cell.replace(',', " ")
                ))
                .trim(),
                index
            );
        }
    }
}

#[test]
fn engines_agree_across_tiles_and_batches() {
    for arguments in [
        "hilbert -n 32 --from 18446744073708400001",
        "hilbert3d -n 21 --from 4611686018427380001 --count 20000",
        "hilbert3d -n 1",
        "hilbert3d -n 2",
    ] {
        let [gpu, cpu, walked] =
            ENGINES.map(|engine| run(&format!("points {arguments} --engine {engine}")));
        assert!(gpu == cpu && cpu == walked, "{arguments}");
    }
}

#[test]
fn order_100_is_counted_and_read_without_expanding() {
    let points = BigUint::from(4u32).pow(100);
    let facts = info("hilbert-bos -n 100");
    assert_eq!(
        (&facts["segments"], &facts["max"][0]),
        (&json!((points - 1u32).to_string()), &json!(2f64.powi(100)))
    );

    // Symbol i of the word is found by following i's digits in base 4 through the rules.
    const RULES: [[i32; 4]; 5] = [
        [0, 3, 4, -1],
        [2, 3, 4, -1],
        [1, 3, 4, -1],
        [4, 2, 1, -4],
        [3, 2, 1, -4],
    ];
    let symbol = |index: BigUint| {
        let digits = index.to_radix_be(4);
        digits
            .into_iter()
            .fold(0i32, |symbol, digit| {
                RULES[symbol.unsigned_abs() as usize][usize::from(digit)]
                    * if symbol < 0 { -1 } else { 1 }
            })
            .to_string()
    };
    let from: BigUint = "123456789012345678901234567890123456789012345678901234567890"
        .parse()
        .unwrap();
    let expected: Vec<_> = (0..20u32).map(|i| symbol(&from + i)).collect();
    assert_eq!(
        run(&format!(
            "expand hilbert-bos -n 100 --from {from} --count 20"
        ))
        .trim(),
        expected.join(",")
    );
}

#[test]
fn info_list_and_inline_grammars() {
    let facts = info("hilbert3d -n 2");
    let expected = json!({"name": "hilbert3d", "order": 2, "dimensions": 3, "segments": "63", "min": [0.0, 0.0, 0.0], "max": [3.0, 3.0, 3.0], "max_order": 21});
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&facts[key], value));
    assert_eq!(
        info("htree -n 200 --set ratio=0.5")["segments"],
        ((BigUint::from(1u32) << 201u32) - 1u32).to_string()
    );
    assert!(
        run("list")
            .lines()
            .map(|line| line.split(' ').next().unwrap())
            .eq(curvescope::Grammar::preset_names())
    );
    assert_eq!(
        run("expand --axiom -F --rule F->F+F --angle -60 -n 2"),
        "-F+F+F+F\n"
    );
    assert_eq!(
        run("expand --axiom A(1) --rule A(x)->A(2*x)B(x,0.5) -n 60 --count 2"),
        "A(1152921504606847000)B(576460752303423500,0.5)\n"
    );
    assert_eq!(run("locate hilbert -n 3 7 7"), "42\n");
    let renamed = "--axiom P --rule P->+QF-PFP-FQ+ --rule Q->-PF+QFQ+FP- --angle 90";
    assert_eq!(
        run(&format!("points {renamed} -n 5 --engine gpu")),
        reference("hilbert-5.csv")
    );
    let alike_at_order_1 = "--axiom F --rule F->+F-F-F --angle 90";
    assert_eq!(
        run(&format!("points {alike_at_order_1} -n 0")),
        "index,x,y\n0,0,0\n1,1,0\n"
    );
    assert_mentions(run("--help"), &["Examples:"]);
    assert_mentions(run("completions bash"), &["--line-width"]);
    assert_mentions(
        run("man"),
        &[
            ".TH curvescope 1",
            r"\-\-line\-width",
            "CURVESCOPE EXPORT",
            r"\-\-pen\-width",
        ],
    );
    assert!(run("adapters").starts_with("0\t"));
}

#[test]
fn a_fractint_file_lists_and_opens_its_entries() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("two.l"),
        "One {\nangle 4\naxiom f\n}\nTwo {\nangle 4\naxiom ff\n}",
    )
    .unwrap();
    assert_eq!(
        succeeds(command("list two.l").current_dir(&folder)),
        "One\nTwo\n"
    );
    assert_eq!(
        succeeds(command("expand two.l --entry TWO").current_dir(&folder)),
        "ff\n"
    );
    assert_mentions(
        fails(command("info two.l --entry tow").current_dir(&folder), 2),
        &["`Two`"],
    );
}

#[test]
fn a_wrong_call_exits_with_2_and_says_what_is_right() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, expected) in [
        ("info hilbrt", "did you mean `hilbert`"),
        ("export hilbert -n 33 -o a.png", "0 to 32"),
        ("points hilbert3d -n 22", "0 to 21"),
        ("info hilbert -n 5000", "1000"),
        ("info hilbert -n -1", "whole number"),
        ("locate hilbert -n 1 0 2", "0 to 1"),
        ("locate hilbert -n 1 -1 0", "0 to 1"),
        ("locate hilbert3d -n 1 0 0", "3 coordinates"),
        ("points hilbert -n 2 --from 16", "0 to 15"),
        ("points htree", "not one path"),
        ("info htree --set rato=1", "did you mean `ratio`"),
        ("export hilbert -o a.jpg", ".png"),
        ("export hilbert --color virdis -o a.png", "viridis"),
        (
            "export hilbert --adapter no-such -o a.png",
            "curvescope adapters",
        ),
    ] {
        assert_mentions(
            fails(command(arguments).current_dir(&folder), 2),
            &[expected],
        );
    }
    for option in [
        "--size",
        "--span",
        "--line-width",
        "--center",
        "--orbit",
        "--angle",
    ] {
        for value in ["0", "-1", "NaN", "inf", "1e300"]
            .into_iter()
            .filter(|value| option != "--angle" || value.len() == 3)
        {
            let value = match option {
                "--size" => format!("{value}x{value}"),
                "--center" | "--orbit" if value.len() < 3 => continue,
                "--center" | "--orbit" => format!("{value},{value}"),
                _ => value.to_owned(),
            };
            assert_mentions(
                fails(
                    command(&format!("export hilbert3d {option} {value} -o a.png"))
                        .current_dir(&folder),
                    2,
                ),
                &["error"],
            );
        }
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn other_failures_exit_with_1_and_give_the_remedy() {
    let folder = tempfile::tempdir().unwrap();
    assert_mentions(
        fails(command("info").arg(data("inputs/open-bracket.lsys")), 1),
        &["line 3", "`[`"],
    );
    assert_mentions(
        fails(&mut command("info missing.lsys"), 1),
        &["missing.lsys"],
    );
    assert_mentions(
        fails(
            command("export --axiom A --rule draw:B -o a.png").current_dir(&folder),
            1,
        ),
        &["draws nothing", "draw: A"],
    );
    assert_mentions(
        fails(
            command("export hilbert -o a.png")
                .current_dir(&folder)
                .env("WGPU_BACKEND", "noop"),
            1,
        ),
        &["no graphics adapter", "mesa-vulkan-drivers"],
    );
    assert_mentions(
        fails(
            &mut command("points hilbert --engine gpu --basic-limits"),
            1,
        ),
        &["--engine cpu"],
    );
    if cfg!(target_os = "linux") {
        assert_mentions(fails(&mut command("hilbert"), 1), &["no display", "export"]);
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_command_quietly() {
    for arguments in [
        "points hilbert -n 32",
        "points dragon -n 60",
        "expand hilbert -n 100",
    ] {
        let mut child = command(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 1000])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{arguments}"
        );
    }
}
