//! mercantile's seven commands, with its flags, input forms, order and layout.

mod boxes;
mod pipe;
mod quadkey;
mod relatives;
mod shapes;
mod spool;

use anyhow::Result;
use clap::Subcommand;

#[derive(Subcommand)]
pub enum Command {
    Tiles(boxes::Tiles),
    Shapes(shapes::Shapes),
    BoundingTile(boxes::BoundingTile),
    Children(relatives::Children),
    Parent(relatives::Parent),
    Neighbors(relatives::Neighbors),
    Quadkey(quadkey::Quadkey),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Tiles(command) => command.run(),
            Self::Shapes(command) => command.run(),
            Self::BoundingTile(command) => command.run(),
            Self::Children(command) => command.run(),
            Self::Parent(command) => command.run(),
            Self::Neighbors(command) => command.run(),
            Self::Quadkey(command) => command.run(),
        }
    }
}
