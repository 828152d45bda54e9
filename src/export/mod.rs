//! Files that the program writes: pictures, animations and handouts.

pub mod facts;
pub mod handout;
pub mod python_json;
pub mod tile_list;
