//! PMTiles version 3: a header, a tree of directories, and tiles in Hilbert order.
//!
//! The pmtiles crate reads the header and numbers the tiles. Directories are read here, because the
//! crate unpacks them without a limit and keeps the sizes of tiles to itself.

use std::num::NonZeroUsize;
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, bail, ensure};
use lru::LruCache;
use pmtiles::{Compression, Header, PYRAMID_SIZE_BY_ZOOM, TileCoord, TileId};

use super::Metadata;
use super::grid::Grid;
use super::metadata::read_bounds;
use super::placement::Convention;
use super::store::{Address, Block, Found, Store, Visitor};
use crate::earth::Projection;
use crate::imagery::packing::Packing;
use crate::imagery::{Format, decode, lock};
use crate::platform::files::File;
use crate::tiling::Scheme;

pub const MAGIC: &[u8] = b"PMTiles";
const HEADER_BYTES: usize = 127;
/// Writers put a few thousand entries in a directory, and nest two deep.
const MAX_ENTRIES: u64 = 500_000;
const MAX_DEPTH: usize = 4;
const CACHED_LEAVES: NonZeroUsize = NonZeroUsize::new(16).unwrap();
const DAMAGED: &str = "it is damaged";

#[derive(Clone, Copy, Default)]
struct Entry {
    id: u64,
    /// How many tiles in a row share this content. Zero points to a leaf directory.
    run: u64,
    content: ByteRange,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct ByteRange {
    offset: u64,
    length: u64,
}

impl ByteRange {
    /// Where a part of this span lies in the file.
    fn locate(self, part: Self) -> Result<Self> {
        ensure!(
            part.offset.saturating_add(part.length) <= self.length,
            "it lies outside the archive"
        );
        Ok(Self { offset: self.offset + part.offset, length: part.length })
    }
}

/// A directory, or why it cannot be read.
type Leaf = Result<Arc<[Entry]>, String>;

/// Where an archive's bytes come from.
pub trait Ranges: Send + Sync {
    fn read(&self, offset: u64, length: u64) -> Result<Vec<u8>>;
}

impl Ranges for Mutex<File> {
    fn read(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        Ok(lock(self).read_range(offset, length)?)
    }
}

pub struct Pmtiles {
    file: Box<dyn Ranges>,
    header: Header,
    root: Arc<[Entry]>,
    json: ByteRange,
    leaves: ByteRange,
    tiles: ByteRange,
    /// A failure is kept too, so that a bad leaf is unpacked only once.
    leaf_cache: Mutex<LruCache<ByteRange, Leaf>>,
}

impl Pmtiles {
    /// `head` is the start of the file.
    pub fn open(file: Box<dyn Ranges>, head: &[u8], length: u64) -> Result<Self> {
        ensure!(head.len() >= HEADER_BYTES, "it is cut short");
        let header = Header::try_from_bytes(head[..HEADER_BYTES].to_vec().into())
            .ok()
            .context("its header is damaged")?;
        ensure!(
            header.spec_version() == 3,
            "it is PMTiles version {}, and only 3 is read",
            header.spec_version()
        );
        let (numbers, _) = head[8..].as_chunks();
        let [root, json, leaves, tiles] = [0, 2, 4, 6].map(|index| ByteRange {
            offset: u64::from_le_bytes(numbers[index]),
            length: u64::from_le_bytes(numbers[index + 1]),
        });
        for section in [root, json, leaves, tiles].into_iter().filter(|section| section.length > 0)
        {
            let end = section.offset.saturating_add(section.length);
            ensure!(
                end <= length,
                "it is cut short: it has {length} bytes, and its header promises {end}"
            );
        }
        let leaf_cache = Mutex::new(LruCache::new(CACHED_LEAVES));
        let mut archive =
            Self { file, header, root: Arc::default(), json, leaves, tiles, leaf_cache };
        archive.root = archive
            .bytes(root)
            .and_then(|bytes| archive.directory(bytes))
            .context("its root directory cannot be read")?;
        Ok(archive)
    }

    fn bytes(&self, span: ByteRange) -> Result<Vec<u8>> {
        decode::check_size(span.length)?;
        self.file.read(span.offset, span.length)
    }

    fn unpacked(&self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        match self.header.internal_compression() {
            Compression::None => Ok(bytes),
            Compression::Gzip => Packing::Gzip.unpack(&bytes),
            Compression::Zstd => Packing::Zstd.unpack(&bytes),
            Compression::Brotli => Packing::Brotli.unpack(&bytes),
            _ => bail!("its compression is unknown"),
        }
    }

    fn directory(&self, bytes: Vec<u8>) -> Result<Arc<[Entry]>> {
        Ok(parse_directory(&self.unpacked(bytes)?)?.into())
    }

    fn leaf(&self, pointer: Entry, depth: usize) -> Result<Arc<[Entry]>> {
        ensure!(depth < MAX_DEPTH, "directories nest more than {MAX_DEPTH} deep");
        let explain = |error: anyhow::Error| format!("a directory cannot be read: {error}");
        // Bytes that did not arrive may do so next time, so that failure is not kept.
        let read = || {
            let bytes = self.leaves.locate(pointer.content).and_then(|span| self.bytes(span));
            bytes.map(|bytes| self.directory(bytes).map_err(explain)).map_err(explain)
        };
        let mut cache = lock(&self.leaf_cache);
        cache
            .try_get_or_insert(pointer.content, read)
            .and_then(Leaf::clone)
            .map_err(anyhow::Error::msg)
    }

    fn find(&self, Address { z, x, y }: Address) -> Result<Option<ByteRange>> {
        let id = TileId::from(TileCoord::new(z, x, y)?).value();
        let (mut directory, mut depth) = (Arc::clone(&self.root), 0);
        loop {
            match directory[..directory.partition_point(|entry| entry.id <= id)].last().copied() {
                Some(pointer) if pointer.run == 0 => directory = self.leaf(pointer, depth)?,
                Some(entry) if id - entry.id < entry.run => return Ok(Some(entry.content)),
                _ => return Ok(None),
            }
            depth += 1;
        }
    }

    /// Each entry answers only for the ids up to the next, so no tile is visited twice, even if
    /// leaves overlap or point to each other.
    fn walk(
        &self,
        directory: &[Entry],
        ids: Range<u64>,
        depth: usize,
        visit: Visitor,
    ) -> ControlFlow<()> {
        let first = directory.partition_point(|entry| entry.id <= ids.start).saturating_sub(1);
        for (index, &entry) in
            directory.iter().enumerate().skip(first).take_while(|(_, entry)| entry.id < ids.end)
        {
            let next_id = directory.get(index + 1).map_or(u64::MAX, |next| next.id);
            let own = entry.id.max(ids.start)..next_id.min(ids.end);
            if entry.run > 0 {
                let run = own.start..own.end.min(entry.id.saturating_add(entry.run));
                blocks(run, entry.content.length)
                    .try_for_each(|block| visit(Found::Tiles(block)))?;
            } else {
                match self.leaf(entry, depth) {
                    Ok(leaf) => self.walk(&leaf, own, depth + 1, visit)?,
                    Err(error) => visit(Found::Fault(error.to_string()))?,
                }
            }
        }
        ControlFlow::Continue(())
    }
}

impl Store for Pmtiles {
    fn kind(&self) -> &'static str {
        "PMTiles"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        let header = &self.header;
        let format = Format::named(header.tile_type.content_type());
        if format != Format::Unknown {
            metadata.add("header format", format.name());
        }
        metadata.add("header minzoom", &header.min_zoom.to_string());
        metadata.add("header maxzoom", &header.max_zoom.to_string());
        let edges =
            [header.min_longitude, header.min_latitude, header.max_longitude, header.max_latitude];
        metadata.add("header bounds", &edges.map(|degrees| degrees.to_string()).join(","));
        if let Some(count) = header.n_addressed_tiles() {
            metadata.add("header tiles", &count.to_string());
        }
        if self.json.length > 0 {
            metadata.add_json(&self.unpacked(self.bytes(self.json)?)?)?;
        }
        Ok(())
    }

    fn convention(&self, metadata: &Metadata) -> Result<Convention> {
        let grid = Grid::mercator(Projection::WebMercator, Scheme::XYZ);
        // An archive that was converted from upside-down MBTiles is upside down too.
        let bounds = metadata.get("header bounds").and_then(read_bounds);
        Ok(Convention { bounds, ..Convention::defined(grid, "as PMTiles has them") })
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        Ok(self.find(address)?.map(|content| content.length))
    }

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>> {
        self.find(address)?.map(|content| self.bytes(self.tiles.locate(content)?)).transpose()
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        let (first, last) = level.map_or((0, Scheme::XYZ.max_level()), |level| (level, level));
        let ids =
            PYRAMID_SIZE_BY_ZOOM[usize::from(first)]..PYRAMID_SIZE_BY_ZOOM[usize::from(last) + 1];
        let _ = self.walk(&self.root, ids, 0, visit);
        Ok(())
    }
}

/// Reads any bytes as a directory, and lists its tiles.
#[cfg(fuzzing)]
pub fn fuzz_directory(bytes: &[u8]) {
    for entry in parse_directory(bytes).unwrap_or_default().into_iter().take(100) {
        let end = PYRAMID_SIZE_BY_ZOOM[usize::from(Scheme::XYZ.max_level()) + 1];
        let ids = entry.id..entry.id.saturating_add(entry.run).min(end);
        let count: u64 = blocks(ids.clone(), 0).map(Block::count).sum();
        assert_eq!(count, ids.end.saturating_sub(ids.start));
    }
}

/// A count, then four columns of varints: id steps, run lengths, lengths and offsets.
fn parse_directory(bytes: &[u8]) -> Result<Vec<Entry>> {
    let mut bytes = bytes.iter();
    let mut varint = || {
        let mut value = 0;
        for (shift, byte) in (0..64).step_by(7).zip(&mut bytes) {
            value |= u64::from(byte & 0x7f) << shift;
            if byte & 0x80 == 0 {
                return Ok(value);
            }
        }
        bail!(DAMAGED)
    };
    let count = varint()?;
    ensure!(count <= MAX_ENTRIES, "it has {count} entries, and the limit is {MAX_ENTRIES}");
    let mut entries = vec![Entry::default(); count as usize];
    let mut id = 0_u64;
    for (index, entry) in entries.iter_mut().enumerate() {
        let step = varint()?;
        id = id.checked_add(step).filter(|_| step > 0 || index == 0).context(DAMAGED)?;
        entry.id = id;
    }
    for entry in &mut entries {
        entry.run = varint()?;
    }
    for entry in &mut entries {
        entry.content.length = u32::try_from(varint()?).ok().context(DAMAGED)?.into();
    }
    // An offset is stored plus one; zero means straight after the entry before.
    let mut previous_end = None;
    for Entry { content, .. } in &mut entries {
        content.offset = varint()?.checked_sub(1).or(previous_end).context(DAMAGED)?;
        previous_end = content.offset.checked_add(content.length);
    }
    Ok(entries)
}

/// Cuts a run of ids into squares. On the Hilbert curve, an aligned run of 4ᵏ tiles fills exactly
/// one tile k levels up.
fn blocks(mut ids: Range<u64>, bytes_each: u64) -> impl Iterator<Item = Block> {
    std::iter::from_fn(move || {
        let remaining = ids.end.checked_sub(ids.start)?.checked_ilog2()?;
        let corner = TileCoord::from(TileId::new(ids.start).ok()?);
        let level = corner.z();
        let position = ids.start - PYRAMID_SIZE_BY_ZOOM[usize::from(level)];
        let steps = ((position.trailing_zeros().min(remaining) / 2) as u8).min(level);
        ids.start += 1 << (2 * steps);
        let [x, y] = [corner.x(), corner.y()].map(|index| index >> steps << steps);
        Some(Block { first: Address { z: level, x, y }, side: 1 << steps, bytes_each })
    })
}
