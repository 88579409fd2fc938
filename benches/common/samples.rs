//! Large files of seeded data.

use std::io::{BufWriter, Write};
use tempfile::NamedTempFile;

/// Xorshift64*.
pub fn random() -> impl Iterator<Item = u64> {
    let next = |&state: &u64| {
        let state = state ^ state >> 12;
        let state = state ^ state << 25;
        Some(state ^ state >> 27)
    };
    std::iter::successors(Some(0x9e37_79b9_7f4a_7c15), next)
        .map(|state| state.wrapping_mul(0x2545_f491_4f6c_dd1d))
}

/// Writes a file in the target folder, because the system's temporary folder may be a RAM disk.
fn temp_file(write: impl FnOnce(&mut dyn Write)) -> NamedTempFile {
    let file = NamedTempFile::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    write(&mut BufWriter::with_capacity(1 << 20, file.as_file()));
    // Otherwise the kernel would flush the file while the benchmark is timed.
    file.as_file().sync_all().unwrap();
    file
}

/// A file of `count` lines. `row` makes each from a random number.
pub fn rows(count: usize, row: impl Fn(u64) -> String) -> NamedTempFile {
    temp_file(|out| {
        random()
            .take(count)
            .for_each(|number| writeln!(out, "{}", row(number)).unwrap())
    })
}

pub fn address(random: u64) -> String {
    std::net::Ipv4Addr::from_bits((random >> 32) as u32).to_string()
}

/// A file like a disk image, with stretches of noise, of text, of small numbers and of zeros.
pub fn bytes(length: u64) -> NamedTempFile {
    const STRETCH: usize = 1 << 16;
    /// For each kind of stretch, the bits of noise to keep and the bits to set.
    const MASKS: [[u8; 2]; 4] = [[0xff, 0], [0x1f, 0x60], [0x07, 0], [0, 0]];
    let noise: Vec<u8> = random().take(STRETCH).flat_map(u64::to_le_bytes).collect();
    let kinds = MASKS.map(|[kept, set]| Vec::from_iter(noise.iter().map(|byte| byte & kept | set)));
    temp_file(|out| {
        for number in random().take(length as usize / STRETCH) {
            let kind = number >> 62;
            let start = number as usize % (noise.len() - STRETCH);
            out.write_all(&kinds[kind as usize][start..][..STRETCH])
                .unwrap();
        }
    })
}
