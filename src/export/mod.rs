//! Files that the program writes: pictures, animations and handouts.

pub mod python_json;
pub mod tile_list;
pub mod handout;
