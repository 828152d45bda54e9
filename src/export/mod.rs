//! Files that the program writes: pictures, animations and handouts.
