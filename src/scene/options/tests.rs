//! Tests of the view options.
