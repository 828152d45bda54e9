//! Writes tiles and archives, and serves tiles on loopback. The unit tests use this file too.

#![allow(dead_code, reason = "the unit tests and the suite each use a part")]

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use pmtiles::{PmTilesWriter, TileCoord, TileId, TileType};

/// XYZ level, column and row, and the content.
pub type Stored = (u8, u32, u32, Vec<u8>);

pub fn encode(picture: &RgbaImage, format: ImageFormat) -> Vec<u8> {
    let mut picture = DynamicImage::from(picture.clone());
    if format == ImageFormat::Jpeg {
        picture = picture.into_rgb8().into();
    }
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A small PNG of one colour.
pub fn plain_png(colour: [u8; 4]) -> Vec<u8> {
    encode(&RgbaImage::from_pixel(16, 16, Rgba(colour)), ImageFormat::Png)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// Every tile of a level.
pub fn whole_level(z: u8, content: impl Fn(u32, u32) -> Vec<u8>) -> Vec<Stored> {
    let places = (0..1 << z).flat_map(|x| (0..1 << z).map(move |y| (x, y)));
    places.map(|(x, y)| (z, x, y, content(x, y))).collect()
}

/// A `tiles` table with no index, which `then` may change with any SQL.
pub fn write_mbtiles(folder: &Path, tiles: &[Stored], then: &str) -> PathBuf {
    let path = folder.join("tiles.mbtiles");
    let database = rusqlite::Connection::open(&path).unwrap();
    let schema = "PRAGMA synchronous = OFF; BEGIN; CREATE TABLE metadata (name TEXT, value TEXT);
        CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB)";
    database.execute_batch(schema).unwrap();
    for (z, x, y, content) in tiles {
        let row = (z, x, (1 << z) - 1 - y, content);
        database.execute("INSERT INTO tiles VALUES (?, ?, ?, ?)", row).unwrap();
    }
    database.execute_batch(&format!("COMMIT; {then}")).unwrap();
    path
}

/// Written by the pmtiles crate, with a header that claims PNG for the world at levels 0 to 22.
pub fn write_pmtiles(folder: &Path, tiles: &[Stored], metadata: &str) -> PathBuf {
    let path = folder.join("tiles.pmtiles");
    let settings = PmTilesWriter::new(TileType::Png).metadata(metadata);
    let mut writer = settings.create(File::create(&path).unwrap()).unwrap();
    let place = |&(z, x, y, _): &Stored| TileCoord::new(z, x, y).unwrap();
    let mut ordered: Vec<_> = tiles.iter().collect();
    ordered.sort_by_cached_key(|tile| TileId::from(place(tile)).value());
    for tile in ordered {
        writer.add_tile(place(tile), &tile.3).unwrap();
    }
    writer.finalize().unwrap();
    path
}

pub fn write_folder(folder: &Path, tiles: &[Stored]) -> PathBuf {
    let root = folder.join("tiles");
    for (z, x, y, content) in tiles {
        let column = root.join(format!("{z}/{x}"));
        fs::create_dir_all(&column).unwrap();
        fs::write(column.join(format!("{y}.png")), content).unwrap();
    }
    root
}

#[derive(Clone, Debug)]
pub struct Request {
    /// The request line and the headers, in lower case.
    pub head: String,
    pub path: String,
    /// How often this path was asked for before.
    pub earlier: usize,
}

/// An HTTP server on loopback that sends whatever bytes its function gives, and hangs up.
pub struct TileServer {
    pub address: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl TileServer {
    pub fn start(answer: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::<Request>::new()));
        let log = Arc::clone(&requests);
        let serve = Arc::new(move |mut stream: TcpStream| {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
            let path = head.split(' ').nth(1).unwrap_or_default().to_owned();
            let mut log = log.lock().unwrap();
            let earlier = log.iter().filter(|request| request.path == path).count();
            let request = Request { head: head.to_lowercase(), path, earlier };
            log.push(request.clone());
            drop(log);
            // The client may rightly have given up.
            let _ = stream.write_all(&answer(&request));
        });
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let serve = Arc::clone(&serve);
                std::thread::spawn(move || serve(stream));
            }
        });
        Self { address, requests }
    }

    /// With the key `hush`, which must never be seen again.
    pub fn template(&self) -> String {
        format!("{}/{{z}}/{{x}}/{{y}}.png?key=hush", self.address)
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}

/// The bytes of an HTTP response. Each of `headers` is a whole line.
pub fn response(status: u16, headers: &[&str], body: &[u8]) -> Vec<u8> {
    let headers: String = headers.iter().flat_map(|line| [line, "\r\n"]).collect();
    let length = body.len();
    let head = format!(
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n"
    );
    [head.as_bytes(), body].concat()
}

/// A feature's type (1 points, 2 lines, 3 polygons) and its parts, whose rings are left open.
pub type Shape<'a> = (u8, &'a [&'a [[i32; 2]]]);

fn varints(numbers: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut number in numbers {
        while number > 0x7f {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

fn field(number: u64, content: &[u8]) -> Vec<u8> {
    [&varints([number << 3 | 2, content.len() as u64]), content].concat()
}

/// A vector tile of one layer, 100 units wide. Joined end to end, such tiles make one. Features
/// have ids from 1, and the property `name` = `<b>it</b>`.
pub fn vector_layer(name: &str, version: u64, shapes: &[Shape]) -> Vec<u8> {
    let mut layer = [varints([15 << 3, version, 5 << 3, 100]), field(1, name.as_bytes())].concat();
    for (id, &(kind, parts)) in (1..).zip(shapes) {
        let (mut commands, mut cursor) = (Vec::new(), [0, 0]);
        for part in parts {
            for (index, point) in part.iter().enumerate() {
                commands.extend([9, (part.len() as u64 - 1) << 3 | 2].get(index));
                let steps = [point[0] - cursor[0], point[1] - cursor[1]];
                commands
                    .extend(steps.map(|step| u64::from((step << 1 ^ step >> 31).cast_unsigned())));
                cursor = *point;
            }
            commands.extend((kind == 3).then_some(15));
        }
        let feature = [
            varints([1 << 3, id, 3 << 3, kind.into()]),
            field(2, &[0, 0]),
            field(4, &varints(commands)),
        ];
        layer.extend(field(2, &feature.concat()));
    }
    field(3, &[layer, field(3, b"name"), field(4, &field(1, b"<b>it</b>"))].concat())
}

/// A square from 10 to 90 with a hole from 40 to 60, and a road across at 25.
pub fn lake_and_road() -> Vec<u8> {
    let lake: Shape = (
        3,
        &[&[[10, 10], [90, 10], [90, 90], [10, 90]], &[[40, 40], [40, 60], [60, 60], [60, 40]]],
    );
    [vector_layer("road", 2, &[(2, &[&[[-5, 25], [105, 25]]])]), vector_layer("water", 2, &[lake])]
        .concat()
}
