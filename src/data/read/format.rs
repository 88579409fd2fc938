//! Formats that mark themselves, by their extension or their first lines.

use crate::data::genome::Genome;
use crate::table::{BLANKS, numbers, text_of};
use std::path::Path;

/// A format whose specification says what its columns hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Bed,
    BedGraph,
    /// ENCODE's narrowPeak and broadPeak.
    Peaks,
    /// GFF and GTF.
    Gff,
    Vcf,
    AccessLog,
}

/// A format that is known but not read.
#[derive(Clone, Copy)]
pub struct Foreign {
    name: &'static str,
    extensions: &'static [&'static str],
    /// What its files or their first lines start with.
    marks: &'static [&'static [u8]],
    remedy: &'static str,
}

const FOREIGN: [Foreign; 7] = [
    Foreign {
        name: "a wig file",
        extensions: &["wig"],
        marks: &[b"variableStep", b"fixedStep"],
        remedy: "wig2bed from BEDOPS converts it to BED",
    },
    Foreign {
        name: "a bigWig file",
        extensions: &["bw", "bigwig"],
        marks: &[b"\x26\xfc\x8f\x88"],
        remedy: "bigWigToBedGraph from UCSC converts it",
    },
    Foreign {
        name: "a bigBed file",
        extensions: &["bb", "bigbed"],
        marks: &[b"\xeb\xf2\x89\x87"],
        remedy: "bigBedToBed from UCSC converts it",
    },
    Foreign {
        name: "a BEDPE file",
        extensions: &["bedpe"],
        marks: &[b"#chrom1\t", b"chrom1\t"],
        remedy: "--columns 1,2,3 reads the first interval of each pair, and --columns 4,5,6 the second",
    },
    Foreign {
        name: "a SAM or BAM file",
        extensions: &["sam", "bam"],
        marks: &[b"@HD\t", b"@SQ\t", b"BAM\x01"],
        remedy: "bedtools bamtobed converts it to BED",
    },
    Foreign {
        name: "a JSON file",
        extensions: &["json", "jsonl", "ndjson", "geojson"],
        marks: &[b"{", b"[{", b"[[", b"[\"", b"[\n", b"[\r"],
        remedy: "jq -r with @csv converts json to rows",
    },
    Foreign {
        name: "a workbook",
        extensions: &["xlsx", "xls", "ods"],
        marks: &[],
        remedy: "a spreadsheet program can save it as CSV",
    },
];

/// Marks are looked for in this many lines, since comments may come first.
const MARKED_LINES: usize = 50;

/// The extension in lower case, without a `.gz` after it.
pub fn extension(path: &Path) -> String {
    let name = path.to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz").trim_end_matches(".bgz");
    name.rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .into()
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii_end)
}

/// The first line that is neither a comment nor meant for a genome browser.
fn first_row(text: &[u8]) -> &[u8] {
    let is_skipped = |line: &[u8]| {
        line.is_empty()
            || [&b"#"[..], b"track", b"browser"]
                .iter()
                .any(|mark| line.starts_with(mark))
    };
    lines(text)
        .find(|line| !is_skipped(line))
        .unwrap_or_default()
}

impl Foreign {
    /// A format that the text shows, or whose rows would pass for those of another.
    pub fn marked(path: &Path, text: &[u8]) -> Option<Self> {
        let starts = [text, first_row(text)];
        let is_marked = |format: &Self| {
            format
                .marks
                .iter()
                .any(|mark| starts.iter().any(|start| start.starts_with(mark)))
        };
        FOREIGN
            .into_iter()
            .find(is_marked)
            .or_else(|| Self::by_extension(path).filter(|_| extension(path) == "bedpe"))
    }

    /// An extension alone proves little, since plain rows are often saved as `.wig` or `.xls`.
    pub fn by_extension(path: &Path) -> Option<Self> {
        let extension = extension(path);
        FOREIGN
            .into_iter()
            .find(|format| format.extensions.contains(&extension.as_str()))
    }

    pub fn warning(self, file: &str) -> String {
        format!(
            "{file} is {}, which is not read as records, so its bytes are drawn; {}",
            self.name, self.remedy
        )
    }
}

impl Format {
    /// A mark in the text wins over the extension.
    pub fn of(path: &Path, text: &[u8]) -> Option<Self> {
        let by_extension = || match extension(path).as_str() {
            "bed" => Some(Self::Bed),
            "bedgraph" | "bg" | "bdg" => Some(Self::BedGraph),
            "narrowpeak" | "broadpeak" => Some(Self::Peaks),
            "gff" | "gff2" | "gff3" | "gtf" => Some(Self::Gff),
            // Address books share this extension.
            "vcf" if !text.starts_with(b"BEGIN:") => Some(Self::Vcf),
            _ => None,
        };
        let mut marks = lines(text).take(MARKED_LINES);
        marks
            .find_map(Self::marked_by)
            .or_else(by_extension)
            .or_else(|| Self::shaped_like(first_row(text)))
    }

    fn marked_by(line: &[u8]) -> Option<Self> {
        let line = String::from_utf8_lossy(line)
            .to_lowercase()
            .replace('"', "");
        let is_a_track_of =
            |kind: &str| line.starts_with("track") && line.contains(&format!("type={kind}"));
        if line.starts_with("##fileformat=vcf") || line.starts_with("#chrom\tpos\tid\tref") {
            Some(Self::Vcf)
        } else if line.starts_with("##gff-version") || line.starts_with("#!genome-build") {
            Some(Self::Gff)
        } else if is_a_track_of("bedgraph") {
            Some(Self::BedGraph)
        } else {
            (is_a_track_of("narrowpeak") || is_a_track_of("broadpeak")).then_some(Self::Peaks)
        }
    }

    /// GTF and access logs have no mark, but their rows look like no others.
    fn shaped_like(row: &[u8]) -> Option<Self> {
        let fields = Vec::from_iter(row.split(|&byte| byte == b'\t'));
        if let [
            _,
            _,
            feature,
            start,
            end,
            _,
            b"+" | b"-" | b"." | b"?",
            b"." | b"0" | b"1" | b"2",
            _,
        ] = fields[..]
            && [feature, start, end].map(|field| numbers::whole(field).is_some())
                == [false, true, true]
        {
            return Some(Self::Gff);
        }
        // The time follows the client and two further fields, as in `[03/Mar/2024:10:00:00`.
        let is_a_time = |word: &[u8]| {
            matches!(
                word,
                [b'[', _, _, b'/', _, _, _, b'/', _, _, _, _, b':', ..]
            )
        };
        row.split(|&byte| byte == b' ')
            .skip(2)
            .take(4)
            .any(is_a_time)
            .then_some(Self::AccessLog)
    }

    /// The separator, unless it has to be looked for. BED may have blanks, and spreadsheets save it with others.
    pub fn separator(self, text: &[u8]) -> Option<u8> {
        match self {
            Self::AccessLog => Some(BLANKS),
            _ => (first_row(text)
                .iter()
                .filter(|&&byte| byte == b'\t')
                .count()
                >= 2)
                .then_some(b'\t'),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bed => "BED",
            Self::BedGraph => "bedGraph",
            Self::Peaks => "ENCODE peaks",
            Self::Gff => "GFF or GTF",
            Self::Vcf => "VCF",
            Self::AccessLog => "an access log",
        }
    }
}

/// The chromosomes and lengths that the `##contig` lines of a VCF file give.
pub fn contigs(text: &[u8]) -> Vec<(String, u64)> {
    let contig = |line: &[u8]| {
        let pairs = text_of(line.strip_prefix(b"##contig=<")?);
        let value = |key: &str| {
            pairs
                .split([',', '>'])
                .find_map(|pair| pair.trim().strip_prefix(key))
        };
        let length = value("length=")?
            .parse()
            .ok()
            .filter(|length| (1..1 << Genome::BASE_BITS).contains(length))?;
        Some((value("ID=")?.to_owned(), length))
    };
    lines(text).filter_map(contig).collect()
}
