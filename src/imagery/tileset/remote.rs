//! A PMTiles archive on a server, which may be replaced while it is being read.

use std::sync::{Arc, Mutex};

use anyhow::{Result, bail};

use super::Metadata;
use super::placement::Convention;
use super::pmtiles::{Pmtiles, Ranges};
use super::store::{Address, Store, Visitor};
use crate::imagery::lock;
use crate::imagery::server::{Document, RemoteFile};

impl Ranges for Arc<RemoteFile> {
    fn read(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        self.range(offset, length)
    }
}

/// One version of the archive.
struct Version {
    file: Arc<RemoteFile>,
    archive: Pmtiles,
}

pub struct RemoteArchive {
    document: Arc<Document>,
    version: Mutex<Arc<Version>>,
}

impl Version {
    fn of(file: RemoteFile) -> Result<Arc<Self>> {
        let file = Arc::new(file);
        let archive = Pmtiles::open(Box::new(Arc::clone(&file)), file.start(), file.length)?;
        Ok(Arc::new(Self { file, archive }))
    }
}

impl RemoteArchive {
    pub fn open(file: RemoteFile) -> Result<Self> {
        Ok(Self { document: Arc::clone(&file.document), version: Mutex::new(Version::of(file)?) })
    }

    fn version(&self) -> Result<Arc<Version>> {
        let mut version = lock(&self.version);
        if version.file.has_changed() {
            *version = Version::of(RemoteFile::open(Arc::clone(&self.document))?)?;
        }
        Ok(Arc::clone(&version))
    }

    /// Starts again, once, if the archive turns out to have changed.
    fn ask<T>(&self, question: impl Fn(&Pmtiles) -> Result<T>) -> Result<T> {
        let version = self.version()?;
        let answer = question(&version.archive);
        if version.file.has_changed() { question(&self.version()?.archive) } else { answer }
    }
}

impl Store for RemoteArchive {
    fn kind(&self) -> &'static str {
        "PMTiles"
    }

    fn read_metadata(&self, metadata: &mut Metadata) -> Result<()> {
        self.version()?.archive.read_metadata(metadata)
    }

    fn convention(&self, metadata: &Metadata) -> Result<Convention> {
        self.ask(|archive| archive.convention(metadata))
    }

    fn size(&self, address: Address) -> Result<Option<u64>> {
        self.ask(|archive| archive.size(address))
    }

    fn read(&self, address: Address) -> Result<Option<Vec<u8>>> {
        self.ask(|archive| archive.read(address))
    }

    fn list(&self, level: Option<u8>, visit: Visitor) -> Result<()> {
        let version = self.version()?;
        version.archive.list(level, visit)?;
        if version.file.has_changed() {
            bail!("it changed while it was being read: try again");
        }
        Ok(())
    }
}
