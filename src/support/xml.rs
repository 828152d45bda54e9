//! Walks through XML element by element, without building it.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::text::offset_in;

/// How deep elements may nest.
const MAX_DEPTH: usize = 127;

/// What comes next in a document.
pub enum Node<'a> {
    Open(Element<'a>),
    /// Characters as they are written, which may be only a part of an element's text.
    Text(&'a str),
    /// The end of the element with this name, which has no prefix.
    Close(&'a str),
}

pub struct Element<'a> {
    /// Without its prefix.
    pub name: &'a str,
    pub prefix: &'a str,
    tag: BytesStart<'a>,
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        let attribute = self.tag.try_get_attribute(name).ok().flatten()?;
        Some(String::from_utf8_lossy(&attribute.value).into_owned())
    }
}

pub struct Walk<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    /// The names of the open elements, from the root.
    open: Vec<&'a str>,
    /// Where the last step began, in bytes.
    offset: usize,
}

impl<'a> Walk<'a> {
    pub fn new(text: &'a str) -> Self {
        // The reader would skip a byte-order mark without counting it.
        let start = text.trim_start_matches('\u{feff}');
        let mut reader = Reader::from_str(start);
        reader.config_mut().expand_empty_elements = true;
        Self { text: start, reader, open: Vec::new(), offset: 0 }
    }

    /// The text from the start of the last step on.
    pub fn rest(&self) -> &'a str {
        &self.text[self.text.floor_char_boundary(self.offset)..]
    }

    /// The names of the elements that are open after the last step, from the root.
    pub fn path(&self) -> &[&'a str] {
        &self.open
    }

    /// `None` at the end of a whole document.
    pub fn next_step(&mut self) -> Result<Option<Node<'a>>, String> {
        loop {
            self.offset = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(|error| {
                let reason: String = error.to_string().chars().take(100).collect();
                format!("the XML is damaged or cut short: {reason:?}")
            })?;
            let rest = self.rest();
            return Ok(Some(match event {
                Event::Start(_) if self.open.len() == MAX_DEPTH => {
                    return Err(format!(
                        "elements are nested past the limit of {MAX_DEPTH} levels"
                    ));
                }
                Event::Start(tag) => {
                    let whole = rest.get(1..=tag.name().0.len()).unwrap_or_default();
                    let (prefix, name) = whole.split_once(':').unwrap_or(("", whole));
                    self.open.push(name);
                    Node::Open(Element { name, prefix, tag })
                }
                Event::End(_) => Node::Close(self.open.pop().unwrap_or_default()),
                Event::Text(text) => Node::Text(rest.get(..text.len()).unwrap_or_default()),
                Event::CData(text) => {
                    let start = "<![CDATA[".len();
                    Node::Text(rest.get(start..start + text.len()).unwrap_or_default())
                }
                Event::Eof if self.open.is_empty() => return Ok(None),
                Event::Eof => return Err("the XML is cut short".to_owned()),
                _ => continue,
            }));
        }
    }

    /// After an element has opened: its text as it is written, up to and without its end.
    pub fn content(&mut self) -> Result<&'a str, String> {
        let (depth, start) = (self.open.len(), self.reader.buffer_position() as usize);
        while self.open.len() >= depth && self.next_step()?.is_some() {}
        let content = self.text.get(start..offset_in(self.text, self.rest())).unwrap_or_default();
        let data =
            content.trim().strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>"));
        Ok(data.unwrap_or(content))
    }
}

/// The name of a document's root, without its prefix.
pub fn root(text: &str) -> Result<&str, String> {
    let mut walk = Walk::new(text);
    loop {
        match walk.next_step()? {
            Some(Node::Open(element)) => return Ok(element.name),
            Some(_) => {}
            None => return Err("the XML is cut short".to_owned()),
        }
    }
}

/// Every attribute as `Element.attribute`, and every element that has text, with their values, in
/// the document's order. It suits small files of settings.
pub fn fields(text: &str) -> Result<Vec<(String, String)>, String> {
    let (mut walk, mut fields) = (Walk::new(text), Vec::new());
    while let Some(step) = walk.next_step()? {
        match (step, walk.path().last()) {
            (Node::Open(element), _) => {
                fields.extend(element.tag.attributes().map_while(Result::ok).map(|attribute| {
                    let [name, value] =
                        [attribute.key.0, &attribute.value].map(String::from_utf8_lossy);
                    (format!("{}.{name}", element.name), value.into_owned())
                }));
            }
            (Node::Text(text), Some(&name)) if !text.trim().is_empty() => {
                fields.push((name.to_owned(), text.trim().to_owned()));
            }
            _ => {}
        }
    }
    Ok(fields)
}
