//! What is needed of the `.dbf` beside a Shapefile: which records are deleted, and their values.

use std::io::{self, BufReader, Read};

use super::Options;
use crate::input::values::{self, Column};
use crate::support::text;

/// The length of the header's start, and of each column's description after it.
const ENTRY_BYTES: usize = 32;

#[derive(Default)]
pub struct Attributes {
    /// For each record.
    pub is_deleted: Vec<bool>,
    pub names: Vec<String>,
    /// The column that was asked for, and its text in each record.
    pub values: Option<(String, Vec<String>)>,
}

impl Attributes {
    /// As much as can be read. The shapes do not need it, so damage to it stops nothing.
    pub fn read(table: impl Read, options: &Options) -> Self {
        let mut attributes = Self::default();
        let _ = attributes.fill(BufReader::new(table), options);
        attributes
    }

    fn fill(&mut self, mut table: impl Read, options: &Options) -> io::Result<()> {
        let mut head = [0; ENTRY_BYTES];
        table.read_exact(&mut head)?;
        let [header_bytes, record_bytes] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
        let mut entries = vec![0; header_bytes.saturating_sub(ENTRY_BYTES)];
        table.read_exact(&mut entries)?;
        let (mut spans, mut start) = (Vec::new(), 1);
        for entry in entries.chunks_exact(ENTRY_BYTES).take_while(|entry| entry[0] != b'\r') {
            let name = entry[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            self.names.push(text::decode(name).into_owned());
            spans.push(start..start + usize::from(entry[16]));
            start += usize::from(entry[16]);
        }
        let wanted = match options.values.as_ref().map(|wanted| &wanted.column) {
            Some(Column::Named(name)) => values::find_name(&self.names, name),
            _ => None,
        };
        self.values = wanted.map(|index| (self.names[index].clone(), Vec::new()));
        let mut record = vec![0; record_bytes.max(1)];
        for _ in 0..u32::from_le_bytes([head[4], head[5], head[6], head[7]]) {
            table.read_exact(&mut record)?;
            self.is_deleted.push(record[0] == b'*');
            if let Some(((_, texts), index)) = self.values.as_mut().zip(wanted) {
                let cell =
                    String::from_utf8_lossy(record.get(spans[index].clone()).unwrap_or_default());
                // Stars fill a number that is null.
                texts.push(cell.trim_matches([' ', '*', '\0']).to_owned());
            }
        }
        Ok(())
    }
}
