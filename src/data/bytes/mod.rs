//! A file of bytes. Totals are kept for each KiB; smaller cells are read from the file when they are shown.
//!
//! Mapping the file into memory was rejected: if it then shrinks, the program is killed.

mod measure;

pub use measure::{CLASSES, ClassMix};

use super::{Show, Value};
use crate::error::{Error, Result};
use crate::file_system::{OffsetReader, ReadAt};
use crate::progress::Progress;
use measure::{ENTROPY_BLOCK, Totals, bits_in};
use std::io::{self, Read};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use web_time::{Duration, Instant};

const LEAF_BYTES: u64 = 1 << 10;
/// The file is read, and its totals are published, one chunk at a time.
const CHUNK_BYTES: u64 = 1 << 20;

/// The totals of a KiB, in 12 bytes.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Leaf {
    /// The counts of [`Totals::of_counts`], packed from the low bits up. The last, the sum, takes all remaining bits.
    counts: u64,
    /// [`Totals::bits`] in fixed point.
    bits: u32,
}

impl Leaf {
    const UNITS_PER_BIT: f64 = (1 << 18) as f64;
    const COUNT_BITS: usize = LEAF_BYTES.ilog2() as usize + 1;

    fn new(totals: Totals) -> Self {
        let [zero, full, text, _, high] = totals.classes.map(|count| count as u64);
        let counts = [totals.sum as u64, full + high, text, full, zero];
        Self {
            counts: counts
                .into_iter()
                .fold(0, |all, count| all << Self::COUNT_BITS | count),
            bits: (totals.bits * Self::UNITS_PER_BIT + 0.5) as u32,
        }
    }

    #[inline]
    fn counts(self) -> [u32; 5] {
        let from = |field: usize| (self.counts >> (field * Self::COUNT_BITS)) as u32;
        let count = |field| from(field) % (1 << Self::COUNT_BITS);
        [count(0), count(1), count(2), count(3), from(4)]
    }
}

struct Chunk {
    leaves: Box<[Leaf]>,
    totals: Totals,
}

/// Sums leaves of one chunk that together hold `length` bytes.
#[inline]
fn totals_of(leaves: &[Leaf], length: u64) -> Totals {
    let (mut counts, mut bits) = ([0; 5], 0);
    for leaf in leaves {
        counts
            .iter_mut()
            .zip(leaf.counts())
            .for_each(|(total, count)| *total += count);
        bits += u64::from(leaf.bits);
    }
    Totals::of_counts(length as usize, counts, bits as f64 / Leaf::UNITS_PER_BIT)
}

pub struct Bytes {
    name: String,
    file: Box<dyn ReadAt>,
    length: u64,
    chunks: Vec<OnceLock<Chunk>>,
    chunks_read: AtomicUsize,
    /// Totals of evenly spaced leaves, which stand in for chunks that have not been read yet.
    samples: Vec<Totals>,
    failure: OnceLock<String>,
}

impl Bytes {
    /// Only samples the file, so it is quick at any size. Values are estimates until [`Self::read_all`] has finished.
    pub fn open(name: &str, file: Box<dyn ReadAt>, length: u64) -> Result<Self> {
        /// Each round takes more samples, unless the disk has proved slow.
        const SAMPLES: [u64; 3] = [16, 256, 4096];
        const SLOW: Duration = Duration::from_millis(5);
        let chunks = (0..length.div_ceil(CHUNK_BYTES))
            .map(|_| OnceLock::new())
            .collect();
        let mut bytes = Self {
            name: name.into(),
            file,
            length,
            chunks,
            chunks_read: 0.into(),
            samples: Vec::new(),
            failure: OnceLock::new(),
        };
        let started = Instant::now();
        for count in SAMPLES {
            let sample = |number: u64| {
                let start = length * number / count / LEAF_BYTES * LEAF_BYTES;
                bytes
                    .read(start..start + LEAF_BYTES)
                    .map(|leaf| Totals::of(&leaf))
            };
            bytes.samples = (0..count).map(sample).collect::<Result<_>>()?;
            if started.elapsed() > SLOW || length <= count * LEAF_BYTES {
                break;
            }
        }
        Ok(bytes)
    }

    /// The range is clamped to the file's length.
    pub fn read(&self, offsets: Range<u64>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_into(offsets, &mut bytes).map(|()| bytes)
    }

    fn read_into(&self, offsets: Range<u64>, bytes: &mut Vec<u8>) -> Result<()> {
        bytes.resize(
            offsets.end.min(self.length).saturating_sub(offsets.start) as usize,
            0,
        );
        let mut reader = OffsetReader {
            file: &*self.file,
            offset: offsets.start,
        };
        reader.read_exact(bytes).map_err(|why| self.fail(why))
    }

    fn fail(&self, why: io::Error) -> Error {
        let message = || match why.kind() {
            io::ErrorKind::UnexpectedEof => format!(
                "{} has shrunk since it was opened; open it again",
                self.name
            ),
            _ => format!("{} can no longer be read: {why}", self.name),
        };
        Error::Data(self.failure.get_or_init(message).clone())
    }

    pub fn check(&self) -> Result<()> {
        if self.file.length().is_ok_and(|end| end < self.length) {
            self.fail(io::ErrorKind::UnexpectedEof.into());
        }
        self.failure
            .get()
            .map_or(Ok(()), |message| Err(Error::Data(message.clone())))
    }

    /// Exactly 1 when all is read.
    pub fn fraction_read(&self) -> f64 {
        self.chunks_read.load(Relaxed) as f64 / self.chunks.len() as f64
    }

    /// Reads the chunks in order. It spawns its own threads, to leave the rayon pool free for drawing.
    pub fn read_all(&self, progress: &Progress) -> Result<()> {
        const MAX_THREADS: usize = 8;
        let next = AtomicUsize::new(0);
        let work = || -> Result<()> {
            let mut bytes = Vec::new();
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            for number in numbers.take_while(|&number| number < self.chunks.len()) {
                let start = number as u64 * CHUNK_BYTES;
                self.read_into(start..start + CHUNK_BYTES, &mut bytes)?;
                let leaves: Box<[Leaf]> = bytes
                    .chunks(LEAF_BYTES as usize)
                    .map(|leaf| Leaf::new(Totals::of(leaf)))
                    .collect();
                let totals = totals_of(&leaves, bytes.len() as u64);
                if self.chunks[number].set(Chunk { leaves, totals }).is_ok() {
                    self.chunks_read.fetch_add(1, Relaxed);
                }
                progress.report(self.fraction_read())?;
            }
            Ok(())
        };
        let threads = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MAX_THREADS);
        std::thread::scope(|scope| {
            // The other threads' results can be dropped: they see the same cancellation, and store read errors in
            // `failure`.
            for _ in 1..threads {
                scope.spawn(work);
            }
            work()
        })?;
        self.check().and(progress.report(1.0))
    }

    /// `out` must start as all [`Value::None`]. Cells that cannot be read stay so, and [`Self::check`] says why.
    pub fn values(&self, show: Show, first: u64, width: u128, out: &mut [Value]) {
        /// Wider cells need only the bytes at their edges, so reading ahead would be wasted.
        const MAX_READ_AHEAD_WIDTH: u64 = 16 * LEAF_BYTES;
        let width = width.min(self.length.next_multiple_of(LEAF_BYTES).into()) as u64;
        let end = self.length.min(first + width * out.len() as u64);
        let read_ahead_end = if width < MAX_READ_AHEAD_WIDTH { end } else { 0 };
        let mut buffer = ReadBuffer::new(self, show, read_ahead_end);
        let starts = (0..).map(|cell| first + cell * width);
        for (start, value) in starts.take_while(|&start| start < end).zip(out) {
            let Ok(totals) = self.totals(start..end.min(start + width), &mut buffer) else {
                return;
            };
            *value = match show {
                Show::Entropy => Value::Number(totals.bits / totals.length),
                Show::Value => Value::Number(totals.sum / totals.length),
                _ => Value::Classes(totals.mix()),
            };
        }
    }

    #[inline]
    fn totals(&self, offsets: Range<u64>, buffer: &mut ReadBuffer) -> Result<Totals> {
        if offsets.end - offsets.start < LEAF_BYTES {
            return buffer.totals(offsets);
        }
        let mut at = offsets.start.next_multiple_of(LEAF_BYTES);
        let end = offsets.end / LEAF_BYTES * LEAF_BYTES;
        let mut totals = Totals::default();
        for part in [offsets.start..at, end..offsets.end]
            .into_iter()
            .filter(|part| !part.is_empty())
        {
            totals += buffer.totals(part)?;
        }
        while at < end {
            let length = (end - at).min(CHUNK_BYTES - at % CHUNK_BYTES);
            totals += match self.chunks[(at / CHUNK_BYTES) as usize].get() {
                Some(chunk) if length == CHUNK_BYTES => chunk.totals,
                Some(chunk) => totals_of(
                    &chunk.leaves[(at % CHUNK_BYTES / LEAF_BYTES) as usize..]
                        [..(length / LEAF_BYTES) as usize],
                    length,
                ),
                None => self.samples[(at * self.samples.len() as u64 / self.length) as usize]
                    .scaled_to(length as f64),
            };
            at += length;
        }
        Ok(totals)
    }
}

/// The part of the file that was read last.
struct ReadBuffer<'a> {
    file: &'a Bytes,
    needs_entropy: bool,
    /// Reading ahead stops at this offset.
    read_ahead_end: u64,
    start: u64,
    bytes: Vec<u8>,
    /// The entropy of each block in `bytes`, computed on demand.
    entropies: Vec<Option<f64>>,
}

impl<'a> ReadBuffer<'a> {
    fn new(file: &'a Bytes, show: Show, read_ahead_end: u64) -> Self {
        Self {
            file,
            needs_entropy: show == Show::Entropy,
            read_ahead_end,
            start: 0,
            bytes: Vec::new(),
            entropies: Vec::new(),
        }
    }

    /// Computes only the entropy if `needs_entropy` is set, and otherwise everything but the entropy.
    #[inline]
    fn totals(&mut self, offsets: Range<u64>) -> Result<Totals> {
        const READ_AHEAD: u64 = 1 << 17;
        if offsets.start < self.start || offsets.end > self.start + self.bytes.len() as u64 {
            self.start = offsets.start - offsets.start % ENTROPY_BLOCK as u64;
            let end = self
                .read_ahead_end
                .min(self.start + READ_AHEAD)
                .max(offsets.end);
            self.file.read_into(
                self.start..end.next_multiple_of(ENTROPY_BLOCK as u64),
                &mut self.bytes,
            )?;
            self.entropies = vec![None; self.bytes.len().div_ceil(ENTROPY_BLOCK)];
        }
        let [from, to] = [offsets.start, offsets.end].map(|offset| (offset - self.start) as usize);
        if !self.needs_entropy {
            return Ok(Totals::without_entropy(&self.bytes[from..to]));
        }
        let mut totals = Totals {
            length: (to - from) as f64,
            ..Totals::default()
        };
        for number in from / ENTROPY_BLOCK..to.div_ceil(ENTROPY_BLOCK) {
            let (start, end) = (
                number * ENTROPY_BLOCK,
                self.bytes.len().min((number + 1) * ENTROPY_BLOCK),
            );
            let entropy = self.entropies[number]
                .get_or_insert_with(|| bits_in(&self.bytes[start..end]) / (end - start) as f64);
            totals.bits += *entropy * (end.min(to) - start.max(from)) as f64;
        }
        Ok(totals)
    }
}
