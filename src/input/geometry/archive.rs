//! Zip, gzip, zstd and xz, which are read in memory and never unpacked to disk.

use std::io::{self, Cursor, Read};

use anyhow::Result;
use zip::ZipArchive;
use zip::result::ZipError;

use super::dbase::Attributes;
use super::shapefile::{self, Companions};
use super::{Options, Reading, Source, foreign, layers, read_bytes, xlsx};
use crate::input::limits::{self, MAX_BYTES};
use crate::input::table;
use crate::support::bad_input::bad_input;
use crate::support::compression::Compression;
use crate::support::text::{self, quoted};

/// A zip may hold a KMZ or a workbook, but those hold no further archives.
const MAX_DEPTH: u8 = 2;
/// The files to read, by their endings: those of the first list that the archive has any of. So a
/// `metadata.json` or a `readme.txt` beside a Shapefile is left alone.
const ENDINGS: [&[&str]; 4] = [
    &["shp", "gpkg", "geojson", "geojsonl", "geojsons", "kml", "kmz", "gpx", "poly", "wkt", "wkb"],
    TABLES,
    &["json", "ndjson", "jsonl", "log"],
    &["zip", "gz", "zst", "xz"],
];
const TABLES: &[&str] = &["csv", "tsv", "txt", "xlsx"];

pub fn read_compressed(bytes: &[u8], compression: Compression, source: Source) -> Result<Reading> {
    // A gzip's last four bytes are its size, short of any multiple of 4 GiB. In a cut file they are noise,
    // so a size that deflate could not have packed so small is not believed.
    let promised = bytes.last_chunk().map_or(0, |&size| u64::from(u32::from_le_bytes(size)));
    if compression == Compression::Gzip
        && promised > MAX_BYTES
        && promised / 1032 < bytes.len() as u64
    {
        let size = io::copy(&mut compression.unpack(bytes).take(MAX_BYTES + 1), &mut io::sink());
        check_unpacked(size.map_err(|_| damaged())?)?;
    }
    read_bytes(&unpack(compression.unpack(bytes), MAX_BYTES)?, deeper(source)?)
}

pub fn read_zip(bytes: &[u8], source: Source) -> Result<Reading> {
    let inner = deeper(source)?;
    let mut zip = Zip::new(bytes)?;
    if zip.find("xl/workbook.xml").is_some() {
        zip.check_all()?;
        return xlsx::read(bytes, source.options);
    }
    let has = |endings: &[&str]| -> Vec<Member> {
        zip.members
            .iter()
            .filter(|member| endings.contains(&member.ending().as_str()))
            .cloned()
            .collect()
    };
    let Some(found) = ENDINGS.into_iter().map(has).find(|found| !found.is_empty()) else {
        return Err(zip.refusal(source.name));
    };
    // The layer may be one within the archive's only GeoPackage or workbook.
    let is_named = |layer: &String| layers::is_called(&found[0].name, layer);
    let is_within = found.len() == 1
        && ["gpkg", "xlsx", "zip"].contains(&found[0].ending().as_str())
        && !source.options.hints.layer.as_ref().is_some_and(is_named);
    let mut options = source.options.clone();
    let chosen = if is_within {
        vec![&found[0]]
    } else {
        options.hints.layer = None;
        layers::choose(&found, |member| &member.name, source.options)?
    };
    check_unpacked(chosen.iter().fold(0, |sum, member| member.bytes.saturating_add(sum)))?;

    let (mut reading, mut has_read) = (layers::empty(), false);
    for &member in &chosen {
        let is_needed = chosen.len() == 1;
        if let Some(read) =
            zip.read_member(member, Source { options: &options, ..inner }, is_needed).transpose()
        {
            layers::join(&mut reading, &quoted(&member.name), read)?;
            has_read = true;
        }
    }
    if has_read { Ok(reading) } else { Err(zip.refusal(source.name)) }
}

fn deeper(source: Source) -> Result<Source> {
    if source.depth == MAX_DEPTH {
        return Err(bad_input(format!(
            "archives are nested past the limit of {MAX_DEPTH}: unpack it"
        )));
    }
    Ok(Source { depth: source.depth + 1, ..source })
}

fn check_unpacked(bytes: u64) -> Result<()> {
    limits::check_bytes("unpacks to", bytes).map_err(bad_input)
}

pub fn damaged() -> anyhow::Error {
    bad_input("the archive is cut short or damaged")
}

/// `room` is how much of the limit is left.
fn unpack(packed: impl Read, room: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    packed.take(room + 1).read_to_end(&mut bytes).map_err(|_| damaged())?;
    check_unpacked(MAX_BYTES - room + bytes.len() as u64)?;
    Ok(bytes)
}

#[derive(Clone)]
struct Member {
    index: usize,
    name: String,
    /// What the archive says, which may be false.
    bytes: u64,
}

impl Member {
    fn ending(&self) -> String {
        self.name
            .rsplit_once('.')
            .map(|(_, ending)| ending.to_ascii_lowercase())
            .unwrap_or_default()
    }
}

struct Zip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The files, without those that macOS hides beside them.
    members: Vec<Member>,
    room: u64,
}

impl<'a> Zip<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let file = archive.by_index_raw(index).map_err(|_| damaged())?;
            let name = text::decode(file.name_raw()).replace('\\', "/");
            let is_hidden =
                name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._"));
            if !is_hidden && !name.ends_with('/') {
                members.push(Member { index, name, bytes: file.size() });
            }
        }
        Ok(Self { archive, members, room: MAX_BYTES })
    }

    fn find(&self, name: &str) -> Option<Member> {
        self.members.iter().find(|member| member.name.eq_ignore_ascii_case(name)).cloned()
    }

    fn open(&mut self, index: usize) -> Result<impl Read> {
        self.archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(_)
            | ZipError::CompressionMethodNotSupported(_)
            | ZipError::InvalidPassword => bad_input(
                "it has a password, or is packed by a method other than deflate: unpack it",
            ),
            _ => damaged(),
        })
    }

    fn bytes(&mut self, member: &Member) -> Result<Vec<u8>> {
        let room = self.room;
        check_unpacked(member.bytes.saturating_add(MAX_BYTES - room))?;
        let bytes = unpack(self.open(member.index)?, room)?;
        self.room -= bytes.len() as u64;
        Ok(bytes)
    }

    /// Checks the true size of every XML file, for a library that would unpack them without a limit.
    fn check_all(&mut self) -> Result<()> {
        let parts: Vec<Member> = self
            .members
            .iter()
            .filter(|member| !member.name.contains("/media/"))
            .cloned()
            .collect();
        check_unpacked(parts.iter().fold(0, |sum, member| member.bytes.saturating_add(sum)))?;
        parts.iter().try_for_each(|member| self.bytes(member).map(drop))
    }

    /// `None` for a table that has no places, unless it `is_needed`.
    fn read_member(
        &mut self,
        member: &Member,
        source: Source,
        is_needed: bool,
    ) -> Result<Option<Reading>> {
        let (bytes, ending) = (self.bytes(member)?, member.ending());
        if ending == "shp" && bytes.starts_with(shapefile::MAGIC) {
            return self.read_shapefile(member, &bytes, source.options).map(Some);
        }
        let is_text_table = TABLES.contains(&ending.as_str()) && ending != "xlsx";
        if is_text_table
            && !is_needed
            && !table::names_places(&text::with_line_feeds(text::decode(&bytes)), source.options)
        {
            return Ok(None);
        }
        read_bytes(&bytes, source).map(Some)
    }

    fn read_shapefile(
        &mut self,
        member: &Member,
        main: &[u8],
        options: &Options,
    ) -> Result<Reading> {
        let stem = &member.name[..member.name.len() - "shp".len()];
        let [index, system, table] =
            ["shx", "prj", "dbf"].map(|ending| self.find(&format!("{stem}{ending}")));
        let mut companions = Companions {
            index: index.map(|member| self.bytes(&member)).transpose()?,
            system: system.map(|member| self.bytes(&member)).transpose()?,
            ..Companions::default()
        };
        if let Some(table) = table {
            companions.table = Attributes::read(self.open(table.index)?.take(MAX_BYTES), options);
        }
        shapefile::read(main, &companions, options)
    }

    fn refusal(&self, archive_name: &str) -> anyhow::Error {
        match self.members.iter().find_map(|member| foreign::of_packed_name(&member.name)) {
            Some(format) => format.refusal(archive_name),
            None if self.members.is_empty() => bad_input("the archive is empty"),
            None => bad_input(format!(
                "the archive holds no geometry, only {}",
                layers::list(self.members.iter().map(|member| member.name.as_str()))
            )),
        }
    }
}
