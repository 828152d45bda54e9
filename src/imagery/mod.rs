//! Pictures of the ground: the built-in Earth, and tiles from archives, folders and servers.
