use std::sync::mpsc::{Receiver, Sender, channel};

use anyhow::{Result, bail};

use super::*;
use crate::imagery::Levels;
use crate::imagery::fixtures::plain_png;
use crate::tiling::Scheme;

/// Has levels 2 to 6 but for 4. Column 1 is a gap, column 2 fails and column 3 panics.
struct Source {
    asked: Sender<Tile>,
    /// Each load waits for a message here, until the sender is dropped.
    gate: Mutex<Receiver<()>>,
}

impl TileSource for Source {
    fn credit(&self) -> Credit {
        Credit::default()
    }

    fn levels(&self) -> Levels {
        [2, 3, 5, 6].into_iter().collect()
    }

    fn load(&self, tile: Tile, is_wanted: &dyn Fn() -> bool) -> Result<Option<TileImage>> {
        self.asked.send(tile).unwrap();
        let _ = lock(&self.gate).recv();
        match tile.x() {
            _ if !is_wanted() => bail!("dropped"),
            1 => Ok(None),
            2 => bail!("broken"),
            3 => panic!("a decoder's bug"),
            _ => TileImage::decode(&plain_png([0, 0, 0, 255])),
        }
    }
}

fn xyz(z: u8, x: u32) -> Tile {
    Tile::new(Scheme::XYZ, z, x, 0).unwrap()
}

/// A loader with one worker, the tiles that it asks for, and the gate.
fn start(budget_bytes: usize, wake: Wake) -> (Loader, Receiver<Tile>, Sender<()>) {
    let ((asked, log), (opener, gate)) = (channel(), channel());
    (
        Loader::new(Arc::new(Source { asked, gate: Mutex::new(gate) }), 1, budget_bytes, wake),
        log,
        opener,
    )
}

fn load(loader: &Loader, tiles: &[Tile]) {
    loader.want(tiles.to_vec());
    loader.wait();
}

#[test]
fn tiles_load_in_order_and_a_new_list_drops_the_old_one() {
    let (woken, wakes) = channel();
    let (loader, log, gate) = start(1 << 20, Arc::new(move || woken.send(()).unwrap()));
    loader.want(vec![xyz(6, 10), xyz(6, 11), xyz(6, 12)]);
    assert_eq!(log.recv(), Ok(xyz(6, 10)));
    assert_eq!(loader.progress().loading, 3);
    loader.want(vec![xyz(6, 22), xyz(6, 20)]);
    drop(gate);
    loader.wait();
    assert!(loader.outcome(xyz(6, 10)).is_none(), "a dropped tile is not a failure");
    drop(loader);
    assert_eq!(log.iter().collect::<Vec<_>>(), [xyz(6, 22), xyz(6, 20)]);
    assert_eq!(wakes.iter().count(), 3);
}

#[test]
fn a_gap_or_a_failure_shows_the_nearest_ancestor_that_exists() {
    let (loader, log, _) = start(1 << 20, Arc::new(|| ()));
    load(&loader, &[xyz(6, 2), xyz(6, 3), xyz(9, 64), xyz(1, 0)]);
    let best = |tile| loader.best(tile).map(|(shown, _)| shown);
    assert_eq!(
        [xyz(6, 2), xyz(9, 64), xyz(1, 0)].map(best),
        [Some(xyz(3, 0)), Some(xyz(6, 8)), None]
    );
    assert_eq!(
        log.try_iter().collect::<Vec<_>>(),
        [xyz(6, 2), xyz(5, 1), xyz(3, 0), xyz(6, 3), xyz(6, 8)]
    );
    let failures = [
        ("broken".to_owned(), vec![xyz(6, 2)]),
        ("the image is damaged".to_owned(), vec![xyz(6, 3)]),
    ];
    assert_eq!(loader.progress(), Progress { loading: 0, loaded: 2, failures: failures.into() });

    loader.retry();
    loader.wait();
    assert_eq!(log.try_iter().collect::<Vec<_>>(), [xyz(6, 2), xyz(6, 3)]);
}

#[test]
fn memory_is_bounded_but_never_at_the_cost_of_the_view() {
    let budget_bytes = 10_000;
    let (loader, _log, _) = start(budget_bytes, Arc::new(|| ()));
    let wide_view: Vec<_> = (10..40).map(|x| xyz(6, x)).collect();
    load(&loader, &wide_view);
    assert!(wide_view.iter().all(|&tile| loader.best(tile).is_some()));
    for x in 40..60 {
        load(&loader, &[xyz(6, x)]);
        assert!(lock(&loader.shared.state).used_bytes <= budget_bytes);
    }
    assert!(loader.best(xyz(6, 58)).is_some() && loader.best(xyz(6, 40)).is_none());
}
